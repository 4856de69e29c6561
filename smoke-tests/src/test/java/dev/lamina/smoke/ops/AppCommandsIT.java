package dev.lamina.smoke.ops;

import static dev.lamina.smoke.ops.Outputs.failed;
import static dev.lamina.smoke.ops.Outputs.ok;
import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** {@code check}, {@code init} and {@code schema}, which read an app's fields. */
class AppCommandsIT {
  private static final String LIBRARY =
      """
      package lib;

      public record Pool(int maxSize, @dev.lamina.Default("30s") java.time.Duration timeout) {}
      """;

  private static final String APP =
      """
      package shop;

      import dev.lamina.*;
      import java.time.Duration;
      import java.util.*;

      public class Shop {
        static {
          if (System.getProperty("starts") == null) Runtime.getRuntime().halt(42);
        }

        enum Mode { READ_ONLY, OPEN }
        record Range(int low, int high, boolean strict) {}
        static class Mail { String host = "localhost"; String from; String password = "planted"; }

        @Setting("db:pool") static lib.Pool pool;
        @Setting("DB:url") static String url = "pg://u:planted@h/db";
        @Setting("pin") @Secret static String pin = "planted";
        @Setting("threads") static int threads = Runtime.getRuntime().availableProcessors();
        @Setting("batch") static int batch = threads > 0 ? 10 : 20;
        @Setting("banner") static String banner = "from the code";
        @Setting("retries") long retries = 3;
        @Setting("audit") boolean audit = true;
        @Setting("ratio") Double ratio = 0.5;
        @Setting("pause") Duration pause = Duration.ofMinutes(90);
        @Setting("upload") ByteSize upload = ByteSize.parse("10MB");
        @Setting("mode") Mode mode = Mode.READ_ONLY;
        @Setting("zones") List<String> zones = List.of("a", "${b}");
        @Setting("ports") int[] ports = {80, 443};
        @Setting("weights") Map<String, Integer> weights = Map.of("x.y", 1);
        @Setting("range") Range range = new Range(1, 2, false);
        @Setting("mail") Mail mail = new Mail();
        @Setting("proxy") Optional<String> proxy;

        public static void main(String[] arguments) {
          Shop s = new Shop();
          System.out.println(List.of(pool, batch, banner, s.retries, s.audit, s.ratio, s.pause, s.upload, s.mode,
              s.zones, Arrays.toString(s.ports), s.weights, s.range, s.mail.host, s.proxy));
        }
      }
      """;

  @RegisterExtension final Sandbox box = new Sandbox();

  /** Builds {@code shop.jar} in the layout of Spring Boot, with the library nested in it. */
  private void buildApp() throws IOException {
    Path library = box.compileTo("library", List.of(), LIBRARY);
    box.use(List.of(library)).compile(APP);
    box.write("classes/appsettings.json", "{\"banner\": \"from ${JAR_WORD:the} jar\"}");
    Path nested = box.folder.resolve("nested");
    Files.createDirectories(nested);
    pack(nested.resolve("lib.jar"), Map.of("", library));
    pack(
        box.folder.resolve("shop.jar"),
        Map.of("BOOT-INF/classes/", box.folder.resolve("classes"), "BOOT-INF/lib/", nested));
  }

  private static void pack(Path jar, Map<String, Path> folders) throws IOException {
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().putValue("Manifest-Version", "1.0");
    manifest.getMainAttributes().putValue("Start-Class", "shop.Shop");
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar), manifest)) {
      for (Map.Entry<String, Path> folder : folders.entrySet()) {
        try (Stream<Path> files = Files.walk(folder.getValue())) {
          for (Path file : files.filter(Files::isRegularFile).toList()) {
            out.putNextEntry(
                new JarEntry(
                    folder.getKey()
                        + folder.getValue().relativize(file).toString().replace('\\', '/')));
            Files.copy(file, out);
          }
        }
      }
    }
  }

  @Test
  void checkReportsAllProblemsWithoutInitializingTheApp() throws IOException {
    buildApp();
    box.write(
        "appsettings.json",
        "{\"retries\": \"x\",\n\"mode\": \"shut\",\n\"db\": {\"pool\": {\"timeout\": 30}}}");
    assertThat(failed(1, box.lamina("check", "--app", "shop.jar")))
        .contains(
            "appsettings.json:1: retries:",
            "appsettings.json:2: mode:",
            "maxSize: is required",
            "has no unit");

    box.write("appsettings.json", "{\"db\": {\"pool\": {\"maxSize\": 1, \"timout\": \"1s\"}}}");
    assertThat(ok(box.lamina("check", "--app", "shop.jar")))
        .contains("18 fields, 0 errors, 1 warning");
    assertThat(failed(1, box.lamina("check", "--app", "shop.jar", "--strict")))
        .contains("did you mean timeout");
    assertThat(failed(1, box.lamina("check", "--app", "classes")))
        .contains("lib/Pool", "further --app");
    assertThat(failed(1, box.lamina("check", "--app", "appsettings.json")))
        .contains("is not a jar");
  }

  @Test
  void initAndSchemaKeepABooleanButNoSecretDefault() throws IOException {
    box.compile(
        """
        import dev.lamina.*;
        public class Mail {
          record Login(@Default("planted") String main) {}
          @Setting("smtp:auth") static boolean auth = true;
          @Setting("smtp:pass") static Login login;
        }
        """);
    ok(box.lamina("init", "--app", "classes"));
    assertThat(Files.readString(box.folder.resolve("appsettings.json")))
        .isEqualToIgnoringWhitespace("{\"smtp\": {\"auth\": true}}");
    assertThat(ok(box.lamina("schema", "--app", "classes")))
        .contains("main")
        .doesNotContain("planted");
  }

  @Test
  void initWritesTheDefaultsThatTheAppHasAndOverwritesNothing() throws IOException {
    buildApp();
    String before = ok(box.start("", "-Dstarts=", "-Ddb.pool.maxSize=1", "shop.Shop"));
    Jvm init = box.lamina("init", "--app", "shop.jar");
    ok(init);
    Path file = box.folder.resolve("appsettings.json");
    assertThat(Files.readString(file))
        .isEqualToIgnoringWhitespace(
            """
            {"db": {"pool": {"maxSize": null, "timeout": "30s"}},
             "threads": null, "batch": null, "banner": "from ${JAR_WORD:the} jar",
             "retries": 3, "audit": true, "ratio": 0.5, "pause": "1h30m", "upload": "10MB",
             "mode": "READ_ONLY", "zones": ["a", "$${b}"], "ports": [80, 443], "weights": {"x.y": 1},
             "range": {"low": 1, "high": 2, "strict": false},
             "mail": {"host": "localhost", "from": null}, "proxy": null}
            """);
    assertThat(init.stderr())
        .contains(
            "db:pool:maxSize is required", "pin is or holds a secret", "threads has a default");
    assertThat(ok(box.start("", "-Dstarts=", "-Ddb.pool.maxSize=1", "shop.Shop")))
        .isEqualTo(before);
    assertThat(schemaOf("shop.jar").validate(Files.readString(file), InputFormat.JSON)).isEmpty();

    box.write("appsettings.json", "{}");
    assertThat(failed(1, box.lamina("init", "--app", "shop.jar"))).contains("exists");
    assertThat(file).hasContent("{}");
  }

  private Schema schemaOf(String app) {
    return SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7)
        .getSchema(ok(box.lamina("schema", "--app", app)), InputFormat.JSON);
  }

  @Test
  void schemaAcceptsTheDemosFilesAndRejectsAWrongType() throws IOException {
    Path demo = Sandbox.ROOT.resolve("demo-app");
    Schema schema = schemaOf(demo.resolve("target/demo.jar").toString());
    for (String name : List.of("appsettings.json", "appsettings.Staging.json")) {
      assertThat(schema.validate(Files.readString(demo.resolve(name)), InputFormat.JSON)).isEmpty();
    }
    assertThat(schema.validate("{\"limits\": {\"maxItems\": \"many\"}}", InputFormat.JSON))
        .singleElement()
        .asString()
        .contains("/limits/maxItems");
  }

  @Test
  void schemaAgreesWithTheBinder() throws IOException {
    buildApp();
    Schema schema = schemaOf("shop.jar");
    assertThat(
            List.of(
                "\"retries\": \"3\"",
                "\"retries\": \"${N}\"",
                "\"audit\": \"Off\"",
                "\"mode\": \"read-only\"",
                "\"pause\": \"00:15:00\"",
                "\"pause\": 0",
                "\"ports\": \"80,443\"",
                "\"range\": null",
                "\"unbound\": 1"))
        .allSatisfy(
            member -> assertThat(schema.validate("{" + member + "}", InputFormat.JSON)).isEmpty());
    assertThat(
            List.of(
                "\"retries\": 1.5",
                "\"audit\": \"fasle\"",
                "\"mode\": \"shut\"",
                "\"pause\": 30",
                "\"pause\": \"30\"",
                "\"ports\": [\"http\"]",
                "\"weights\": {\"a\": true}",
                "\"range\": 1",
                "\"Db\": {\"POOL\": {\"max-size\": \"x\"}}"))
        .allSatisfy(
            member ->
                assertThat(schema.validate("{" + member + "}", InputFormat.JSON)).isNotEmpty());
  }
}
