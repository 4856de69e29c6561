package dev.lamina.smoke.ops;

import static dev.lamina.smoke.Jvm.await;
import static dev.lamina.smoke.ops.ConsoleTab.onEventThread;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Repl;
import dev.lamina.smoke.Sandbox;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.swing.JLabel;
import javax.swing.JPasswordField;
import javax.swing.JToolTip;
import javax.swing.plaf.basic.BasicHTML;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The JConsole tab, connected to a real JVM. */
class ConsoleTabIT {
  private static final String SHOP =
      """
      import dev.lamina.Setting;
      import java.util.logging.Logger;

      public class Shop {
        static final Logger LOG = Logger.getLogger("com.shop.db");
        @Setting("page:size") static int pageSize = 1;
        @Setting("db:password") static String password = "";
        @dev.lamina.Description("The longest search") @Setting("query") static int query = 40 + LOG.getName().length();

        public static void main(String[] arguments) throws Exception {
          Connector.open();
          Repl.serve(words -> switch (words[0]) {
            case "size" -> pageSize;
            case "password" -> password;
            default -> LOG.getLevel();
          });
        }
      }
      """;

  private static final String SETTINGS =
      """
      {
        "page": { "size": 10, "title": "<html><b>Sale", "motto": "a; b from c" },
        "db": { "password": "hunter2-old" },
        "terms": "one\\ntwo"
      }
      """;

  @RegisterExtension final Sandbox box = new Sandbox();

  private Jvm start(String options) {
    Remote.addUsers(box);
    box.compile(SHOP, Remote.CONNECTOR, Repl.SOURCE);
    box.write("appsettings.json", SETTINGS);
    box.write("appsettings.Production.json", "{ \"page\": { \"size\": 20, \"motto\": \"d\" } }");
    return box.start(options, "Shop");
  }

  @Test
  void aKeyOnItsDefaultHasARowAndSaysWhatItTakes() throws Exception {
    try (ConsoleTab tab = new ConsoleTab(start(""), "ops")) {
      tab.choose("query");
      assertThat(tab.selectedRow()).isEqualTo("query | 51 | default of Shop#query | applied");
      assertThat(tab.text("Details").lines())
          .startsWith(
              "query  The longest search", "Type     int", "Value    51  default of Shop#query");

      tab.type("Value", "60");
      assertThat(tab.submit("Apply")).contains("applied");
      Jvm.await().until(() -> tab.selectedRow().startsWith("query | 60 | override"));
    }
  }

  @Test
  void showsEachLayerAndReaderAndChangesAValueForATime() throws Exception {
    Jvm shop = start("state=state");
    try (ConsoleTab tab = new ConsoleTab(shop, "ops")) {
      tab.choose("page:motto");
      assertThat(tab.text("Details")).contains("Shadows  a; b from c  appsettings.json:2");
      tab.choose("page:size");
      assertThat(tab.health()).contains("Healthy", "Production", "0 overrides");
      assertThat(tab.selectedRow())
          .isEqualTo("page:size | 20 | appsettings.Production.json:1 | applied");
      assertThat(tab.text("Details").lines())
          .containsExactly(
              "page:size",
              "Type     int; default 1",
              "Value    20  appsettings.Production.json:1",
              "Shadows  10  appsettings.json:2",
              "Readers  applied  Shop#pageSize");
      assertThat(tab.canPress("Undo")).isFalse();

      tab.type("Value", "many");
      assertThat(tab.submit("Apply")).startsWith("Refused: ").contains("not a whole number");
      assertThat(shop.ask("size")).isEqualTo("20");

      tab.type("Value", "50");
      assertThat(tab.submit("Apply").lines())
          .containsExactly("Overridden: page:size = 50", "applied        Shop#pageSize");
      assertThat(shop.ask("size")).isEqualTo("50");
      String counting = await().until(tab::selectedRow, row -> row.contains("| 9m"));
      assertThat(counting).matches(".* 50 . override by ops . 9m\\w* left; applied");
      await().until(() -> !tab.selectedRow().equals(counting));

      assertThat(tab.submit("Undo")).startsWith("Undone: page:size = 20");
      assertThat(shop.ask("size")).isEqualTo("20");
      await().until(() -> tab.text("Value").equals("20"));

      tab.pick("Lasts", "soon");
      assertThat(tab.submit("Apply")).startsWith("Refused: the duration is not a duration");
      // The value stays the same, and so does the version.
      tab.pick("Lasts", "until undone");
      tab.submit("Apply");
      await().until(() -> tab.selectedRow().endsWith("override by ops | until undone; applied"));
      tab.pick("Lasts", "across restarts");
      tab.submit("Apply");
      await().until(() -> tab.selectedRow().contains("| persisted; applied"));

      tab.open("History");
      assertThat(tab.rows().get(0)).contains("persist | page:size | 20 | 20 | ops | 127.0.0.1");
      assertThat(tab.rows())
          .last()
          .asString()
          .contains("refused | page:size", "not a whole number");
      assertThat(tab.rows()).anyMatch(row -> row.contains("setFor | page:size | 20 | 50"));
    }
  }

  @Test
  void theHistoryHasTheReasonAndUndoesAChange() throws Exception {
    Jvm shop = start("");
    try (ConsoleTab tab = new ConsoleTab(shop, "ops")) {
      shop.ask("set page:size 30");
      tab.choose("page:size");
      tab.type("Value", "50");
      tab.type("Reason", "ticket 17");
      tab.submit("Apply");

      tab.open("History");
      assertThat(tab.canPress("Undo")).isFalse();
      tab.choose("1");
      assertThat(tab.submit("Undo")).startsWith("Refused: change 1 can't be undone");
      tab.choose("2");
      assertThat(tab.selectedRow()).endsWith("| ticket 17; for 10m");
      tab.type("Reason", "too many");
      assertThat(tab.submit("Undo")).startsWith("Undone: page:size = 30");
      assertThat(shop.ask("size")).isEqualTo("30");
      await().until(() -> tab.rows().get(0).endsWith("| too many; undoes change 2"));
    }
  }

  @Test
  void enterSubmitsAFormFromEachFieldButTheKey() throws Exception {
    Jvm shop = start("");
    try (ConsoleTab tab = new ConsoleTab(shop, "ops")) {
      tab.choose("page:size");
      assertThat(tab.enter("Key")).startsWith("Apply overrides a key");
      tab.type("Value", "30");
      assertThat(tab.enter("Value")).startsWith("Overridden: page:size = 30");
      tab.type("Value", "40");
      assertThat(tab.enter("Lasts")).startsWith("Overridden: page:size = 40");
      tab.type("Value", "50");
      assertThat(tab.enter("Reason")).startsWith("Overridden: page:size = 50");

      tab.open("History");
      assertThat(tab.enter("Reason")).startsWith("Choose a change");
      tab.choose("3");
      assertThat(tab.enter("Reason")).startsWith("Undone: page:size = 40");
      assertThat(shop.ask("size")).isEqualTo("40");
    }
  }

  @Test
  void aRefusedEditMarksItsKeyAndAnUntouchedKeyNeedsNoRestart() throws Exception {
    String far = "a-folder-with-a-long-name/and-another-one-below-it/server.properties";
    box.write(far, "threads=4\n");
    Jvm shop = start("observe=" + far);
    try (ConsoleTab tab = new ConsoleTab(shop, "ops")) {
      tab.choose("threads");
      assertThat(tab.selectedRow()).endsWith("| read at start");
      assertThat(tab.text("Details")).doesNotContain("needs restart");
      assertThat(((JLabel) tab.cell("threads", 2)).getText())
          .startsWith("...")
          .endsWith("server.properties:1");

      box.write("appsettings.Production.json", "{ \"page\": { \"size\": \"many\" } }");
      tab.choose("page:size");
      await().until(() -> tab.selectedRow().contains("edit refused"));
      assertThat(tab.text("Details")).contains("Refused  appsettings.Production.json:1");
      assertThat(tab.rows()).filteredOn(row -> row.contains("edit refused")).hasSize(1);

      tab.type("Filter", "nowhere");
      assertThat(onEventThread(() -> tab.table().getAccessibleContext().getAccessibleDescription()))
          .startsWith("No row matches");
    }
  }

  @Test
  void secretsStayMaskedAndMarkupStaysText() throws Exception {
    Jvm shop = start("");
    try (ConsoleTab tab = new ConsoleTab(shop, "ops")) {
      tab.choose("page:title");
      assertThat(tab.selectedRow()).contains("<html><b>Sale");
      assertThat(tab.cell("page:title", 1).getClientProperty(BasicHTML.propertyKey)).isNull();
      JToolTip tip = onEventThread(() -> tab.table().createToolTip());
      ConsoleTab.act(() -> tip.setTipText("<html><b>Sale"));
      assertThat(tip.getClientProperty(BasicHTML.propertyKey)).isNull();

      for (String notEditable : new String[] {"terms", "db:password"}) {
        tab.choose(notEditable);
        assertThat(tab.submit("Apply")).startsWith("Type the whole new value");
      }
      assertThat(shop.ask("password")).isEqualTo("hunter2-old");
      assertThat(onEventThread(() -> tab.part(JPasswordField.class, "Value").echoCharIsSet()))
          .isTrue();
      tab.type("Value", "hunter2-new");
      assertThat(tab.submit("Apply")).contains("db:password = ******");
      assertThat(shop.ask("password")).isEqualTo("hunter2-new");
      await().until(() -> tab.selectedRow().contains("override by ops"));
      assertThat(tab.everything()).contains("******").doesNotContain("hunter2");
    }
  }

  @Test
  void theTypedKeyDecidesTheRowAndTheValueAndAnEndedOverrideIsSaid() throws Exception {
    Jvm shop = start("");
    try (ConsoleTab tab = new ConsoleTab(shop, "ops")) {
      tab.choose("db:password");
      tab.type("Value", "hunter2-new");
      tab.type("Key", "PAGE.SIZE");
      assertThat(tab.text("Value")).isEqualTo("20");
      assertThat(tab.selectedRow()).startsWith("page:size");
      assertThat(tab.text("Details")).startsWith("page:size");

      tab.type("Key", "mail:token");
      assertThat(tab.text("Value")).isEmpty();
      assertThat(onEventThread(() -> tab.table().getSelectedRow())).isNegative();
      assertThat(onEventThread(() -> tab.part(JPasswordField.class, "Value").echoCharIsSet()))
          .isTrue();

      tab.choose("page:size");
      assertThat(tab.text("Key")).isEqualTo("page:size");
      tab.type("Value", "9");
      assertThat(tab.submit("Apply")).startsWith("Overridden");
      await().until(() -> tab.canPress("Undo"));
      shop.ask("unset page:size");
      await().until(() -> tab.text("Answer").equals("That override has ended."));
      assertThat(tab.text("Value")).isEqualTo("20");
    }
  }

  @Test
  void marksKeysAndShowsSourcesProblemsAndLevels() throws Exception {
    box.write("server.properties", "threads=4\nport=80\n");
    Jvm shop = start("observe=server.properties");
    try (ConsoleTab tab = new ConsoleTab(shop, "ops")) {
      tab.choose("terms");
      tab.press("Unread");
      assertThat(tab.rows())
          .anyMatch(row -> row.startsWith("terms | one\\ntwo |"))
          .allMatch(row -> row.endsWith("| unread"));
      tab.press("Unread");
      tab.press("Changed on disk");
      box.write("server.properties", "threads=8\nport=80\nqueue=5\n");
      await().until(() -> tab.rows().size() == 2);
      assertThat(tab.rows().get(0))
          .startsWith("threads | 4 | app: server.properties:1 | changed on disk");
      assertThat(tab.rows().get(1))
          .startsWith("queue |  | only on disk, in app: server.properties");

      box.write("appsettings.json", "{ \"page\": ");
      await().until(() -> tab.health().contains("Unhealthy appsettings.json:1"));
      tab.open("Problems (1)");
      assertThat(tab.text("Problems")).startsWith("appsettings.json:1");
      tab.open("Sources");
      await().until(() -> tab.rows().toString().contains("appsettings.json | broken"));

      tab.open("Loggers");
      tab.choose("com.shop.db");
      assertThat(tab.submit("Apply")).contains("com.shop.db = DEBUG", "applied");
      assertThat(shop.ask("level")).isEqualTo("FINE");
      await().until(() -> tab.selectedRow().matches(".*FINE.*overridden, .* left"));
      tab.submit("Undo");
      assertThat(shop.ask("level")).isEqualTo("null");
    }
  }

  @Test
  void amongTenThousandKeysItFiltersAndKeepsTheUsersPlace() throws Exception {
    box.write(
        "many.properties",
        IntStream.range(0, 10_500)
            .mapToObj(i -> "route.r" + i + ".max-size=" + i)
            .collect(Collectors.joining("\n")));
    Jvm shop = start("source=many.properties");
    try (ConsoleTab tab = new ConsoleTab(shop, "ops")) {
      tab.choose("route:r5000:max-size");
      assertThat(tab.rows()).hasSize(10_000);
      assertThat(tab.health()).contains("lists only its first keys");
      String top = tab.topRow();
      assertThat(top).startsWith("route:r49");
      tab.type("Value", "half typed");

      shop.ask("set route:r1:added yes");
      await().until(() -> tab.health().contains("1 override"));
      await().until(() -> tab.rows().toString().contains("route:r1:added | yes | override"));
      assertThat(tab.topRow()).isEqualTo(top);
      assertThat(tab.selectedRow()).startsWith("route:r5000:max-size");
      assertThat(tab.text("Value")).isEqualTo("half typed");

      tab.type("Filter", "many R777_MAXSIZE");
      assertThat(tab.rows()).singleElement().asString().startsWith("route:r777:max-size | 777");
      tab.type("Filter", "many");
      ConsoleTab.act(() -> tab.table().getRowSorter().toggleSortOrder(1));
      assertThat(tab.rows().get(10)).startsWith("route:r10:max-size");
      assertThat(tab.selectedRow()).startsWith("route:r5000:max-size");
    }
  }

  @Test
  void aReadOnlyUserSeesAllAndALostConnectionIsSaid() throws Exception {
    Jvm shop = start("");
    try (ConsoleTab tab = new ConsoleTab(shop, "viewer")) {
      tab.choose("page:size");
      assertThat(tab.health()).contains("Healthy", "This JMX user is read-only");
      assertThat(tab.text("Details")).contains("appsettings.json:2", "Shop#pageSize");
      assertThat(tab.canPress("Apply")).isFalse();
    }
    try (ConsoleTab tab = new ConsoleTab(shop, "ops")) {
      tab.choose("page:size");
      assertThat(tab.canPress("Apply")).isTrue();
      shop.kill();
      await().until(() -> tab.health().contains("The connection to this JVM is lost."));
      assertThat(tab.health()).contains("What you see is from").doesNotContain("Healthy");
      assertThat(tab.canPress("Apply")).isFalse();
      assertThat(tab.selectedRow()).startsWith("page:size | 20");
    }
  }

  @Test
  void aJvmWithoutTheAgentIsSaidAndShownOnceItHasIt() throws Exception {
    Remote.addUsers(box);
    box.write("appsettings.json", SETTINGS);
    box.compile(
        Remote.CONNECTOR.replace("dev.lamina:type=Config", "java.lang:type=Runtime"),
        """
        public class Bare {
          public static void main(String[] arguments) throws Exception {
            Connector.open();
            System.in.read();
          }
        }
        """);
    Jvm bare = box.java("-cp", box.classPath(), "Bare");
    try (ConsoleTab tab = new ConsoleTab(bare, "ops")) {
      await().until(() -> tab.health().contains("This JVM has no Lamina MBeans."));
      Outputs.ok(box.lamina("attach", "--pid=" + bare.pid()));
      tab.choose("page:size");
      assertThat(tab.health()).contains("Healthy");
    }
  }
}
