package dev.lamina.jmx;

import static dev.lamina.jmx.EngineWithMBeans.CONFIG;
import static dev.lamina.jmx.EngineWithMBeans.LOGGING;
import static dev.lamina.jmx.EngineWithMBeans.refusal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.lamina.Live;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.management.Attribute;
import javax.management.AttributeNotFoundException;
import javax.management.JMException;
import javax.management.Notification;
import javax.management.ObjectName;
import javax.management.ReflectionException;
import javax.management.openmbean.TabularData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class ConfigMBeanTest {
  private static final String UNREAD =
      "\nunread         nothing that Lamina knows of has read it (for %s)";

  @RegisterExtension final EngineWithMBeans app = new EngineWithMBeans();
  @TempDir Path folder;

  @Test
  void entriesGiveValueOriginAndWhatIsShadowed() throws Exception {
    Files.writeString(folder.resolve("appsettings.Staging.json"), "{\n\n\"db\": {\"size\": 20}}");
    app.start(folder, "{\n\"db\": {\"size\": 10, \"password\": \"p\"}}", "environment=Staging");

    assertThat(app.read("Environment")).isEqualTo("Staging");
    assertThat(
            app.row("Entries", "db:size")
                .getAll(new String[] {"value", "source", "line", "shadowed"}))
        .containsExactly("20", "appsettings.Staging.json", 3, "10 from appsettings.json:2");
    assertThat(app.lines("Provenance"))
        .containsExactly(
            "db:size = 20  [appsettings.Staging.json:3; shadows 10 from appsettings.json:2]",
            "db:password = ******  [appsettings.json:2]");
    assertThat(app.call("get", "DB.SIZE")).isEqualTo("20");
    assertThat(app.call("get", "db:password")).isEqualTo("******");
    assertThat(app.call("get", "db:none")).isNull();
    assertThat(app.row("Sources", 2).get("name")).isEqualTo("appsettings.Staging.json");
  }

  @Test
  void jsonReadsBackAsTheSameTree(@TempDir Path other) throws Exception {
    app.variables.put("A__B", "child");
    app.start(
        folder,
        """
        {"a": "value", "list": [1, {"x": "\\u009b\\n"}], "gaps": [1, null, 3], "none": [],
         "hosts": {"a.example.com": {"port": 1}}, "codes": {"500": "x", "404": "y"}}
        """);
    String json = (String) app.read("Json");
    assertThat(json)
        .contains(
            "\"a:b\": \"child\"",
            "\"list\": [",
            "\"a.example.com\": {",
            "\"none\": []",
            "\\u009b\\n");

    EngineWithMBeans again = new EngineWithMBeans();
    again.start(other, json);
    assertThat(again.call("show", "", "flat", ""))
        .isEqualTo(app.call("show", "", "flat", ""))
        .contains("\"gaps:2\": \"3\"");
  }

  @Test
  void showLeavesOutOtherProgramsVariablesUnlessAsked() throws Exception {
    app.variables.put("GOFLAGS", "-v");
    app.start(folder, "{\"db\": {\"size\": 1}}");
    assertThat(app.call("show", "", "", "")).contains("db:size").doesNotContain("goflags");
    assertThat(app.call("show", "", "table", "true")).contains("goflags");
    assertThat(refusal(() -> app.call("show", "dc", "", ""))).contains("did you mean db");
    assertThat(refusal(() -> app.call("show", "", "xml", ""))).contains("table, json or flat");
  }

  @Test
  void setForExpiresByItself() throws Exception {
    app.start(folder, "{\"size\": 1}");
    Live<Integer> size = app.live("size", Integer.class);
    assertThat(app.call("setFor", "size", "2", "10m")).contains("override by jmx, expires in 10m");
    app.pass(Duration.ofMinutes(9));
    assertThat(size.get()).isEqualTo(2);
    assertThat(app.row("Overrides", 1).get("expiresIn")).isEqualTo("1m");

    app.pass(Duration.ofMinutes(1));
    assertThat(size.get()).isEqualTo(1);
    assertThat(app.lines("OverrideLines")).isEmpty();
    assertThat(app.row("History", 2).getAll(new String[] {"action", "key", "old", "new"}))
        .containsExactly("expire", "size", "2", "1");
    assertThat(refusal(() -> app.call("setFor", "size", "2", "10"))).contains("has no unit");
  }

  @Test
  void setAllIsOneTransaction() throws Exception {
    app.start(folder, "{\"low\": 1, \"high\": 2}");
    Live<Integer> high = app.live("high", Integer.class);
    assertThat(refusal(() -> app.call("setAll", "{\"low\": 5, \"high\": \"many\"}")))
        .contains("high", "whole number");
    assertThat(app.call("get", "low")).isEqualTo("1");

    app.call("setAll", "{\"low\": 5, \"high\": 6}");
    assertThat(high.get()).isEqualTo(6);
    assertThat(app.read("Version")).isEqualTo(2L);
    assertThat(app.lines("BindingLines")).singleElement().asString().contains("<- high");
  }

  @Test
  void overrideOutlivesReloadsAndWorksWhileAFileIsBroken() throws Exception {
    app.start(folder, "{\"a\": 1, \"b\": 1}");
    app.call("set", "a", "override");
    Files.writeString(folder.resolve("appsettings.json"), "{\"a\": 2, \"b\": 2}");
    assertThat(app.call("reload")).isEqualTo("changed; the version is 3" + UNREAD.formatted("b"));
    assertThat(app.call("get", "a")).isEqualTo("override");

    Files.writeString(folder.resolve("appsettings.json"), "{\n\"a\": ");
    assertThat(app.call("reload")).contains("no change", "appsettings.json:2");
    assertThat(app.read("Healthy")).isEqualTo(false);
    assertThat(app.lines("Problems")).singleElement().asString().startsWith("appsettings.json:2");
    assertThat(app.call("unset", "a")).startsWith("a = 2");
    assertThat(app.call("unset", "a"))
        .endsWith(
            "It had no override in effect.\nunread         nothing that Lamina knows of has read it");
  }

  @Test
  void clearSparesPinnedKeys() throws Exception {
    app.start(folder, "{\"Lamina\": {\"Pinned\": [\"install\"]}}", "state=state");
    app.call("persist", "install:id", "7");
    app.call("persist", "theme", "dark");
    app.call("set", "size", "1");
    assertThat(app.call("clear", ""))
        .isEqualTo(
            "2 removed, 1 left"
                + UNREAD.formatted("theme")
                + UNREAD.formatted("size")
                + "\nThis deletes a persisted value from the state folder.");
    assertThat(app.row("Overrides", 1).getAll(new String[] {"key", "persisted"}))
        .containsExactly("install:id", true);
    assertThat(app.call("unset", "install:id")).startsWith("install:id is not set");
  }

  @Test
  void fenceHoldsForEveryOperation() throws Exception {
    app.start(folder, "{\"a\": 1}", "overrides=none", "state=state");
    assertThat(
            List.of(
                refusal(() -> app.call("set", "a", "2")),
                refusal(() -> app.call("setFor", "a", "2", "1m")),
                refusal(() -> app.call("setAll", "{\"a\": 2}")),
                refusal(() -> app.call("persist", "a", "2")),
                refusal(() -> app.call(LOGGING, "setLevel", "root", "DEBUG")),
                refusal(
                    () ->
                        app.server.setAttribute(
                            EngineWithMBeans.section("(root)"), new Attribute("a", "2")))))
        .allMatch(message -> message.contains("overrides=none"));
    assertThat(app.read("Version")).isEqualTo(1L);
  }

  @Test
  void tellsOfChangesAndRefusals() throws Exception {
    app.start(folder, "{\"size\": 1}");
    List<Notification> heard = new CopyOnWriteArrayList<>();
    app.server.addNotificationListener(
        CONFIG, (notification, handback) -> heard.add(notification), null, null);
    app.call("set", "size", "2");
    refusal(() -> app.call("set", "Lamina:Pinned", "x"));

    await().until(() -> heard.size() == 2);
    assertThat(heard)
        .extracting(Notification::getType)
        .containsExactly("lamina.changed", "lamina.rejected");
    assertThat(heard.get(0).getMessage()).isEqualTo("set size: \"1\" -> \"2\" by jmx");
    assertThat((String[]) heard.get(1).getUserData())
        .singleElement()
        .asString()
        .startsWith("Lamina:Pinned:");
  }

  @Test
  void userTextStaysOneInertLine() throws Exception {
    app.start(folder, "{}");
    app.call("set", "k\ney", "one\nlamina: forged \u001b[31m");
    List<String> lines = new ArrayList<>(app.log);
    for (String attribute : List.of("Provenance", "OverrideLines", "HistoryLines")) {
      lines.addAll(List.of(app.lines(attribute)));
    }
    assertThat(lines)
        .hasSize(4)
        .allSatisfy(
            line -> assertThat(line).contains("k\\ney", "one\\nlamina: forged \\u001b[31m"));
  }

  @Test
  void badCallsGetExceptionsOfTheJdk() throws Exception {
    app.start(folder, "{}");
    assertThat(refusal(() -> app.call("set", "a", null))).isEqualTo("set needs text for value");
    assertThatThrownBy(() -> app.call("set", "a")).isInstanceOf(ReflectionException.class);
    assertThatThrownBy(() -> app.read("Nothing")).isInstanceOf(AttributeNotFoundException.class);
    assertThatThrownBy(() -> app.server.setAttribute(CONFIG, new Attribute("Version", 5L)))
        .hasMessageContaining("read-only");
  }

  @Test
  void unexpectedFailureKeepsItsClassAndMessageToItself() {
    assertThatThrownBy(() -> ClientErrors.sanitize(() -> Integer.parseInt("hunter2")))
        .isExactlyInstanceOf(IllegalStateException.class)
        .hasNoCause()
        .hasMessageNotContaining("hunter2");
  }

  @Test
  void levelsAreOverrides() throws Exception {
    app.loggers.add(new Loggers.Row("com.shop", "DEBUG", "Logback", true));
    app.start(folder, "{}");
    app.call(LOGGING, "setLevel", "ROOT", "WARN");
    app.call(LOGGING, "setLevelFor", "com.shop", "DEBUG", "1m");
    assertThat(app.call("get", "Logging:LogLevel:Default")).isEqualTo("WARN");
    assertThat(app.call("get", "Logging:LogLevel:com.shop")).isEqualTo("DEBUG");
    assertThat((String[]) app.server.getAttribute(LOGGING, "LevelLines"))
        .containsExactly("com.shop = DEBUG  [Logback, set by Lamina]");
    assertThat(
            ((TabularData) app.server.getAttribute(LOGGING, "Levels"))
                .get(new Object[] {1})
                .get("level"))
        .isEqualTo("DEBUG");

    app.call(LOGGING, "resetLevel", "root");
    app.pass(Duration.ofMinutes(1));
    assertThat(app.lines("OverrideLines")).isEmpty();
  }

  @Test
  void secondRegistrationFailsWithoutHarmAndCloseLeavesNothing() throws Exception {
    app.start(folder, "{\"db\": {\"size\": 1}}");
    ObjectName all = new ObjectName("dev.lamina:*");
    assertThatThrownBy(() -> new MBeans(app.server, app.engine).register(List::of))
        .isInstanceOf(JMException.class);
    assertThat(app.server.queryNames(all, null))
        .containsExactlyInAnyOrder(
            CONFIG,
            LOGGING,
            MBeans.name("Stats"),
            MBeans.name("Reports"),
            EngineWithMBeans.section("db"));
    app.mbeans.close();
    assertThat(app.server.queryNames(all, null)).isEmpty();
  }
}
