package dev.lamina.jmx;

import static dev.lamina.jmx.EngineWithMBeans.refusal;
import static dev.lamina.jmx.EngineWithMBeans.section;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.lamina.Live;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.management.Attribute;
import javax.management.AttributeList;
import javax.management.AttributeNotFoundException;
import javax.management.JMException;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanServerDelegate;
import javax.management.ObjectName;
import javax.management.openmbean.TabularData;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class SectionMBeanTest {
  private static final ObjectName DB = section("db");

  @RegisterExtension final EngineWithMBeans app = new EngineWithMBeans();
  @TempDir Path folder;

  private List<MBeanAttributeInfo> attributes(ObjectName name) throws JMException {
    return List.of(app.server.getMBeanInfo(name).getAttributes());
  }

  @Test
  void editIsAnOverrideAndTheDescriptionGivesTheOrigin() throws Exception {
    app.start(folder, "{\n\"db\": {\"pool\": {\"maxSize\": 10}}}");
    Live<Integer> size = app.live("db:pool:maxSize", Integer.class);
    assertThat(attributes(DB).get(0).getDescription()).isEqualTo("From appsettings.json:2");

    app.server.setAttribute(DB, new Attribute("pool:maxSize", "20"));
    assertThat(size.get()).isEqualTo(20);
    assertThat(app.server.getAttribute(DB, "pool:maxSize")).isEqualTo("20");
    assertThat(attributes(DB).get(0).getDescription())
        .isEqualTo("From override by jmx; shadows 10 from appsettings.json:2");
    assertThat(refusal(() -> app.server.setAttribute(DB, new Attribute("pool:maxSize", "many"))))
        .contains("whole number");
  }

  @Test
  void writingTheMaskBackNeverReplacesTheSecret() throws Exception {
    app.start(folder, "{\"db\": {\"password\": \"one\", \"url\": \"pg://u:two@h/db\"}}");
    for (String name : List.of("password", "url")) {
      Attribute shown = new Attribute(name, app.server.getAttribute(DB, name));
      assertThat(refusal(() -> app.server.setAttribute(DB, shown))).contains("mask");
      assertThat(app.server.setAttributes(DB, new AttributeList(List.of(shown)))).isEmpty();
    }
    assertThat(app.engine.snapshot().text("db:password")).isEqualTo("one");
    assertThat(app.engine.snapshot().text("db:url")).isEqualTo("pg://u:two@h/db");
  }

  @Test
  void severalAttributesAreSetTogetherOrNotAtAll() throws Exception {
    app.start(folder, "{\"db\": {\"a\": 1, \"b\": 1}}");
    Live<Integer> b = app.live("db:b", Integer.class);
    Attribute a = new Attribute("a", "2");
    assertThat(app.server.setAttributes(DB, new AttributeList(List.of(a, new Attribute("b", "x")))))
        .isEmpty();
    assertThat(app.call("get", "db:a")).isEqualTo("1");
    assertThat(app.server.setAttributes(DB, new AttributeList(List.of(a, new Attribute("b", "2")))))
        .hasSize(2);
    assertThat(b.get()).isEqualTo(2);
  }

  @Test
  void fencedKeysAreNotWritable() throws Exception {
    app.start(folder, "{\"db\": {\"pool\": {\"size\": 1}, \"host\": \"h\"}}", "overrides=db:pool");
    assertThat(attributes(DB))
        .filteredOn(MBeanAttributeInfo::isWritable)
        .extracting(MBeanAttributeInfo::getName)
        .containsExactly("pool:size");
  }

  @Test
  void originFollowsTheValueAndIsReadOnly() throws Exception {
    app.start(folder, "{\"top\": 1,\n\"db\": {\"size\": 10}}");
    assertThat(app.server.getAttribute(section("(root)"), "top (origin)"))
        .isEqualTo("appsettings.json:1");
    assertThat(app.server.getAttribute(DB, "size (origin)")).isEqualTo("appsettings.json:2");
    app.call("setFor", "db:size", "20", "10m");
    assertThat(app.server.getAttribute(DB, "size (origin)"))
        .isEqualTo("override by jmx, expires in 10m; shadows 10 from appsettings.json:2");

    Attribute origin = new Attribute("size (origin)", "x");
    assertThatThrownBy(() -> app.server.setAttribute(DB, origin))
        .isInstanceOf(AttributeNotFoundException.class)
        .hasMessage("an origin is read-only; write the attribute size");
    assertThat(app.server.setAttributes(DB, new AttributeList(List.of(origin)))).isEmpty();
    assertThatThrownBy(() -> app.server.getAttribute(DB, "other (origin)"))
        .isInstanceOf(AttributeNotFoundException.class);
  }

  @Test
  void originSortsRightAfterItsValue() throws Exception {
    app.start(folder, "{\"db\": {\"a2\": 1, \"a-b\": 1, \"a b\": 1, \"a\": 1, \"a:b\": 1}}");
    assertThat(attributes(DB).stream().map(MBeanAttributeInfo::getName).sorted())
        .containsExactlyElementsOf(
            Stream.of("a", "a b", "a-b", "a2", "a:b")
                .flatMap(name -> Stream.of(name, name + " (origin)"))
                .toList());
  }

  @Test
  void keyKeepsItsNameWhenAnOriginWouldHaveIt() throws Exception {
    app.start(folder, "{\"db\": {\"a\": 1,\n\"A (Origin)\": 2,\n\"a (origin)'\": 3}}");
    Map<String, Object> shown = new HashMap<>();
    for (MBeanAttributeInfo attribute : attributes(DB)) {
      String name = attribute.getName();
      assertThat(shown.put(name, app.server.getAttribute(DB, name))).as(name).isNull();
    }
    assertThat(shown)
        .isEqualTo(
            Map.of(
                "a", "1",
                "a (origin)''", "appsettings.json:1",
                "A (Origin)", "2",
                "A (Origin) (origin)", "appsettings.json:2",
                "a (origin)'", "3",
                "a (origin)' (origin)", "appsettings.json:3"));
    app.server.setAttribute(DB, new Attribute("a (origin)", "4"));
    assertThat(app.server.getAttribute(DB, "A (Origin)")).isEqualTo("4");
  }

  @Test
  void originMasksTheSecretsThatAreShadowed() throws Exception {
    app.start(folder, "{\"db\": {\"password\": \"planted\", \"url\": \"pg://u:planted@h/db\"}}");
    for (String name : List.of("password", "url")) {
      app.server.setAttribute(DB, new Attribute(name, "new"));
      assertThat(app.server.getAttribute(DB, name + " (origin)"))
          .asString()
          .contains("shadows", "******")
          .doesNotContain("planted");
    }
  }

  @Test
  void isRegisteredAgainOnlyWhenKeysComeOrGo() throws Exception {
    app.start(folder, "{\"db\": {\"a\": 1, \"maxSize\": 1}}");
    List<String> events = new CopyOnWriteArrayList<>();
    app.server.addNotificationListener(
        MBeanServerDelegate.DELEGATE_NAME,
        (event, handback) -> events.add(event.getType()),
        null,
        null);
    app.server.setAttribute(DB, new Attribute("a", "2"));
    app.call("set", "DB:max-size", "3");
    app.call("unset", "db:a");
    Files.writeString(folder.resolve("appsettings.json"), "{\"db\": {\"maxSize\": 1,\n\"a\": 5}}");
    app.call("reload");
    assertThat(app.server.getAttribute(DB, "a (origin)")).isEqualTo("appsettings.json:2");
    assertThat(events).isEmpty();

    app.call("setFor", "db:b", "2", "1m");
    assertThat(events).containsExactly("JMX.mbean.unregistered", "JMX.mbean.registered");
    app.pass(Duration.ofMinutes(1));
    await().until(() -> events.size() == 4);

    app.call("set", "cache:ttl", "2");
    assertThat(app.server.isRegistered(section("cache"))).isTrue();
    app.call("unset", "cache:ttl");
    assertThat(app.server.isRegistered(section("cache"))).isFalse();
  }

  @Test
  void anyNameMakesAValidObjectName() throws Exception {
    app.start(folder, "{\"a,b=*\\\"\": {\"x\": 1}, \"two\\nlines\": {\"x\": 2}, \"top\": 3}");
    assertThat(app.server.getAttribute(section(ObjectName.quote("a,b=*\"")), "x")).isEqualTo("1");
    assertThat(app.server.getAttribute(section("two\\nlines"), "x")).isEqualTo("2");
    assertThat(app.server.getAttribute(section("(root)"), "top")).isEqualTo("3");
  }

  @Test
  void hugeTreeIsBoundedAndSaysSo() throws Exception {
    String wide =
        IntStream.range(0, 99_000)
            .mapToObj(n -> "\"k" + n + "\": 1")
            .collect(Collectors.joining(","));
    String many =
        IntStream.range(0, 1000)
            .mapToObj(n -> "\"s" + n + "\": {\"k\": 2}")
            .collect(Collectors.joining(","));
    app.start(folder, "{\"db\": {" + wide + "}," + many + "}");

    assertThat(app.server.queryNames(section("*"), null)).hasSize(Sections.MOST + 1);
    assertThat(app.server.getAttribute(section("(more)"), "(more)"))
        .asString()
        .contains("first 200 sections");
    assertThat(attributes(DB)).hasSize(2 * SectionMBean.MOST_KEYS + 1);
    assertThat(app.server.getAttribute(DB, "(more)")).asString().contains("first 500 keys");
    assertThat(((TabularData) app.read("Entries")).size()).isEqualTo(Table.MOST_ROWS);
    assertThat(app.row("Entries", "(more)").get("value")).asString().contains("left out");
    assertThat(app.lines("Provenance").length).isEqualTo(Table.MOST_ROWS);
    assertThat(((String) app.read("Json")).lines().filter(line -> line.contains("\"k")).count())
        .isEqualTo(100_000);
    assertThat(app.call("get", "s999:k")).isEqualTo("2");
  }
}
