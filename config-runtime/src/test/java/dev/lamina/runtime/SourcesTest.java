package dev.lamina.runtime;

import static dev.lamina.runtime.Rig.flat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.lamina.Config;
import dev.lamina.Origin;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class SourcesTest {
  @RegisterExtension final Rig rig = new Rig();

  private static List<String> sourcesOf(Config config, String key) {
    return config.explain(key).origins().stream().map(Origin::source).toList();
  }

  @Test
  void formatsLoadInOrderWithinBaseThenEnvironment() {
    rig.write("appsettings.yaml", "a: 1");
    rig.write("appsettings.json", "{\"a\": 1}");
    rig.write("appsettings.ini", "a=1");
    rig.write("appsettings-QA.json", "{\"a\": 1}");
    rig.write("appsettings.Production.json", "{\"a\": 1}");
    rig.write("appsettings.json.bak", "{");
    assertThat(sourcesOf(rig.start("environment=qa"), "a"))
        .containsExactly(
            "appsettings-QA.json", "appsettings.ini", "appsettings.yaml", "appsettings.json");
  }

  @Test
  void aNamedFileBringsItsVariantsAndIsRequired() {
    rig.write("conf/application-dev.yaml", "a: 2");
    assertThatThrownBy(() -> rig.start("environment=dev,source=conf/application.yml"))
        .hasMessageStartingWith("conf/application.yml: does not exist; create it");
    rig.write("conf/application.yml", "a: 1");
    rig.write(".env", "B=1");
    rig.write(".env.dev", "B=2");
    rig.arguments.add("--spring.profiles.active=cloud, dev");
    Config config = rig.start("source=conf/application.yml,source=.env,source=optional:none.ini");
    assertThat(List.of(config.environment(), config.get("a"), config.get("b")))
        .containsExactly("dev", "2", "2");
  }

  @Test
  void everyBadSourceIsReportedAtOnce() {
    rig.write("appsettings.json", "{\n\n\"a\" 1}");
    rig.write("folder.json/x", "");
    assertThatThrownBy(
            () ->
                rig.start(
                    "source=a.cfgx,source=folder.json,source=secrest:x,source=dir:none,source=zk://u:MARK@h"))
        .hasMessageContainingAll(
            "appsettings.json:3: expected a colon",
            "a.cfgx: the format is not known",
            "folder.json: is a folder",
            "did you mean secrets?",
            "dir:none: does not exist",
            "zk://u:******@h: no provider");
  }

  @Test
  void aDocumentCountsOnlyInItsProfile() {
    String condition = "---\nspring.config.activate.on-profile: ";
    rig.write(
        "appsettings.yaml",
        "spring: {name: shop}\n"
            + condition
            + "dev, qa\na: 1\n"
            + condition
            + "'!qa'\nb: 1\n"
            + condition
            + "[x, '!dev & (qa | y)']\nc: ${a}");
    assertThat(flat(rig.start("environment=QA")))
        .isEqualTo(Map.of("spring:name", "shop", "a", "1", "c", "1"));
    rig.write("appsettings.yaml", condition + "a &");
    assertThatThrownBy(() -> rig.start(""))
        .hasMessageContaining("appsettings.yaml:2")
        .hasMessageContaining("no profile expression");
  }

  private static byte[] zip(Map<String, byte[]> entries) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
        zip.putNextEntry(new ZipEntry(entry.getKey()));
        zip.write(entry.getValue());
      }
    }
    return bytes.toByteArray();
  }

  private Path jar(String name, Map<String, String> texts, Map<String, byte[]> binaries)
      throws IOException {
    Map<String, byte[]> entries = new HashMap<>(binaries);
    texts.forEach((path, text) -> entries.put(path, text.getBytes(UTF_8)));
    return Files.write(rig.folder.resolve(name), zip(entries));
  }

  @Test
  void resourcesAreFoundInBootJarsTheirLibrariesAndTheManifestsClassPath() throws IOException {
    jar(
        "lib.jar",
        Map.of("conf/db.ini", "c=3", "appsettings.json", "{\"a\": \"hidden\"}"),
        Map.of());
    Path app =
        jar(
            "app.jar",
            Map.of(
                "META-INF/MANIFEST.MF", "Start-Class: App\nClass-Path: lib.jar\n",
                "BOOT-INF/classes/appsettings.json", "{\"a\": 1, \"b\": 1}",
                "BOOT-INF/classes/appsettings.PreProd.yml", "b: 2"),
            Map.of("BOOT-INF/lib/x.jar", zip(Map.of("defaults.yaml", "d: 4".getBytes(UTF_8)))));
    rig.classPath.add(app.toString());
    Config config =
        rig.start(
            "environment=preprod,source=classpath:/conf/db.ini,source=classpath:defaults.yaml");
    assertThat(flat(config)).isEqualTo(Map.of("a", "1", "b", "2", "c", "3", "d", "4"));
    assertThatThrownBy(() -> rig.start("source=classpath:none.json"))
        .hasMessageContaining("is not on the class path");
  }

  @Test
  void theLibraryFindsResourcesThroughItsLoader() throws IOException {
    Path jar = jar("app.jar", Map.of("db.yaml", "a: 1\nb: 1", "db-staging.yaml", "b: 2"), Map.of());
    try (URLClassLoader loader = new URLClassLoader(new URL[] {jar.toUri().toURL()})) {
      Config config =
          ConfigBuilder.empty()
              .classLoader(loader)
              .environment("Staging")
              .source("classpath:db.yaml")
              .build();
      assertThat(flat(config)).isEqualTo(Map.of("a", "1", "b", "2"));
    }
  }

  @Test
  void aWorkingFolderOnTheClassPathIsReadOnce() {
    rig.classPath.add(rig.folder.toString());
    rig.write("appsettings.json", "{\"a\": 1}");
    assertThat(sourcesOf(rig.start(""), "a")).containsExactly("appsettings.json");
  }

  @Test
  void aFolderGivesOneKeyForEachTextFile() throws IOException {
    rig.write("keys/db__user", "svc\r\n");
    rig.write("keys/poem", " two\nlines\n\n");
    rig.write("keys/.hidden", "x");
    rig.write("keys/ignore.me", "x");
    rig.write("keys/sub/deep", "x");
    Files.write(rig.folder.resolve("keys/store.p12"), new byte[] {48, 0, 1});
    assertThat(flat(rig.start("source=dir:keys")))
        .isEqualTo(Map.of("db:user", "svc", "poem", " two\nlines\n"));
    assertThat(rig.warnings)
        .singleElement()
        .asString()
        .startsWith("dir:keys/store.p12: warning: is not text");
  }

  @Test
  void userSecretsCountInDevelopmentOnly() {
    rig.variables.put("HOME", rig.folder.toString());
    rig.write("appsettings.yaml", "Lamina: {SecretsId: shop}\na: 1");
    rig.write(".lamina/secrets/shop/secrets.json", "{\"db:login\": \"${a}\"}");
    assertThat(rig.start("").find("db:login")).isEmpty();
    Config config = rig.start("environment=development");
    assertThat(config.get("db:login")).isEqualTo("${a}");
    assertThat(config.explain("db:login").value()).contains("******");
    rig.write("appsettings.yaml", "Lamina: {SecretsId: ../other}");
    assertThatThrownBy(() -> rig.start("environment=development"))
        .hasMessageContaining("can't name a folder");
  }

  @Test
  void theBuilderTakesMapsStreamsAndOtherConfigurations() {
    LoadedConfig inner =
        ConfigBuilder.of(
            Map.of("shop", Map.of("token", "t", "tags", List.of("a"), "hosts", Map.of("a.b", 1))));
    try (LoadedConfig config =
        ConfigBuilder.empty().option("debounce", "1ms").stream(
                new ByteArrayInputStream(
                    "tags: [x, y]\nConnectionStrings: {Main: c}".getBytes(UTF_8)),
                "YAML")
            .config(inner.section("shop"))
            .build()) {
      assertThat(config.connectionString("main")).isEqualTo("c");
      assertThat(config.get("tags", String[].class)).containsExactly("a");
      assertThat(config.children("hosts")).containsExactly("a.b");
      assertThat(
              ConfigBuilder.empty()
                  .option("watch", "false")
                  .config(inner.section("shop:hosts"))
                  .build()
                  .children())
          .containsExactly("a.b");
      inner.overrides().set("shop:token", "new");
      await().until(() -> config.get("token").equals("new"));
    }
  }
}
