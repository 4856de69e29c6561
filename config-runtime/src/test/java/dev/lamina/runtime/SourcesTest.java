package dev.lamina.runtime;

import static dev.lamina.runtime.Rig.flat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.lamina.Config;
import dev.lamina.Origin;
import dev.lamina.runtime.internal.source.FixedSources;
import dev.lamina.spi.Source;
import dev.lamina.spi.SourceContext;
import dev.lamina.spi.SourceProvider;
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
    rig.write("appsettings.toml", "a=1");
    rig.write("appsettings-QA.json", "{\"a\": 1}");
    rig.write("appsettings.Production.json", "{\"a\": 1}");
    rig.write("appsettings.json.bak", "{");
    assertThat(sourcesOf(rig.start("environment=qa"), "a"))
        .containsExactly(
            "appsettings-QA.json",
            "appsettings.ini",
            "appsettings.toml",
            "appsettings.yaml",
            "appsettings.json");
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
            "as in properties:a.cfgx",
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
  void aManifestsClassPathCountsHoweverTheJvmLetsItBeWritten() throws IOException {
    jar("lib.jar", Map.of("appsettings.json", "{\"a\": 1}"), Map.of());
    List<Map<String, String>> manifests =
        List.of(
            Map.of("META-INF/MANIFEST.MF", "Made-By: a:b\r\nclass-PATH: none.jar li\r\n b.jar\r\n"),
            Map.of("META-INF/MANIFEST.MF", "Made-By: x\rClass-Path: app.jar lib.jar lib.jar\r"),
            Map.of("meta-inf/manifest.mf", "Class-Path: lib.jar\n"));
    rig.classPath.add(rig.folder.resolve("app.jar").toString());
    for (Map<String, String> manifest : manifests) {
      Path app = jar("app.jar", manifest, Map.of());
      assertThat(flat(rig.start(""))).as("%s", manifest).isEqualTo(Map.of("a", "1"));
      Files.delete(app);
    }
    jar("app.jar", Map.of("META-INF/MANIFEST.MF", "Bundle-Class-Path: lib.jar\n"), Map.of());
    assertThat(flat(rig.start(""))).isEmpty();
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
    rig.write("keys/.sub/deep", "x");
    rig.write("keys/ignore.sub/deep", "x");
    Files.write(rig.folder.resolve("keys/store.p12"), new byte[] {48, 0, 1});
    assertThat(flat(rig.start("source=dir:keys")))
        .isEqualTo(Map.of("db:user", "svc", "poem", " two\nlines\n"));
    assertThat(rig.warnings)
        .singleElement()
        .asString()
        .startsWith("dir:keys/store.p12: warning: is not text");
  }

  @Test
  void subfoldersAreSectionsBelowFlatNames() {
    rig.write("keys/redis/password", "nested");
    rig.write("keys/REDIS__PASSWORD", "flat");
    rig.write("keys/redis/tls/mode", "on\n");
    Config config = rig.start("source=secrets:keys");
    assertThat(config.get("redis:password") + config.get("redis:tls:mode")).isEqualTo("flaton");
    assertThat(sourcesOf(config, "redis:tls:mode")).containsExactly("secrets:keys/redis/tls/mode");
    assertThat(config.explain("redis:tls:mode").value()).contains("******");
    assertThat(rig.warnings).isEmpty();
  }

  @Test
  void aLinkBackToAParentIsNotFollowed() throws IOException {
    rig.write("keys/db/host", "h");
    rig.write("beside", "x");
    Files.createSymbolicLink(rig.folder.resolve("keys/db/again"), Path.of(".."));
    Files.createSymbolicLink(rig.folder.resolve("keys/up"), Path.of(".."));
    Files.createSymbolicLink(rig.folder.resolve("keys/self"), Path.of("self"));
    Files.createSymbolicLink(rig.folder.resolve("keys/copy"), Path.of("db"));
    assertThat(flat(rig.start("source=dir:keys")))
        .isEqualTo(Map.of("db:host", "h", "copy:host", "h"));
  }

  @Test
  void aPrefixNamesTheFormatOfAFileAndItsVariants() throws IOException {
    rig.write("zoo.cfg", "a=1\nb=1");
    rig.write("zoo.qa.cfg", "b=2");
    rig.write("defaults", "C=3");
    rig.write("wrong.json", "d: 4");
    rig.classPath.add(jar("app.jar", Map.of("app.conf", "e = 0x5"), Map.of()).toString());
    Config config =
        rig.start(
            "environment=qa,source=properties:zoo.cfg,source=ENV:file:defaults,"
                + "source=yaml:wrong.json,source=toml:classpath:app.conf,"
                + "source=optional:ini:none,source=ini:optional:neither");
    assertThat(flat(config)).isEqualTo(Map.of("a", "1", "b", "2", "c", "3", "d", "4", "e", "5"));
    assertThatThrownBy(() -> rig.start("source=ini:none,source=json:dir:keys,source=propertes:a"))
        .hasMessageContainingAll("none: does not exist", "only a file", "did you mean properties?");
  }

  /** Has a scheme that is a format's name too. */
  public static final class EnvProvider implements SourceProvider {
    @Override
    public List<String> schemes() {
      return List.of("env");
    }

    @Override
    public Source open(String location, SourceContext context) {
      return FixedSources.map(location, Map.of("by", "provider"));
    }
  }

  @Test
  void aProvidersSchemeComesBeforeAFormatOfThatName() throws IOException {
    String services = "META-INF/services/" + SourceProvider.class.getName();
    Path jar = jar("extension.jar", Map.of(services, EnvProvider.class.getName()), Map.of());
    try (URLClassLoader loader = new URLClassLoader(new URL[] {jar.toUri().toURL()});
        LoadedConfig config = ConfigBuilder.empty().classLoader(loader).source("env:x").build()) {
      assertThat(config.get("by")).isEqualTo("provider");
    }
  }

  @Test
  void aPathInAnIniFileIsOneName() {
    rig.write("appsettings.ini", "[urls]\n/index.html = anon\n/admin/** = login");
    assertThat(rig.start("").children("urls")).containsExactly("/index.html", "/admin/**");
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
