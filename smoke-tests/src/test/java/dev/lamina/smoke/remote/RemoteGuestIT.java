package dev.lamina.smoke.remote;

import static dev.lamina.smoke.remote.Fleet.FAST;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Repl;
import dev.lamina.smoke.Sandbox;
import dev.lamina.testservers.AppConfigStub;
import dev.lamina.testservers.AzureStub;
import dev.lamina.testservers.Certificates;
import dev.lamina.testservers.EtcdCluster;
import dev.lamina.testservers.KeyVaultStub;
import dev.lamina.testservers.PostgresServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** What a remote source, read before {@code main}, leaves for the app to decide. */
class RemoteGuestIT {
  static final Path AZURE_JAR = Sandbox.ROOT.resolve("azure/target/lamina-azure.jar");

  static final String APP =
      """
      import java.net.*;
      import java.util.logging.LogManager;

      public class App {
        public static class Own extends LogManager {}

        public static void main(String[] arguments) throws Exception {
          System.setProperty("java.util.logging.manager", "App$Own");
          System.setProperty("javax.net.ssl.trustStore", System.getProperty("trust"));
          System.setProperty("javax.net.ssl.trustStorePassword", "changeit");
          Repl.serve(words -> words[0].equals("logging")
              ? LogManager.getLogManager().getClass().getName()
              : ((HttpURLConnection) URI.create(words[1]).toURL().openConnection()).getResponseCode());
        }
      }
      """;

  static Certificates certificates;
  static Path trustStore;
  @AutoClose static KeyVaultStub vault;

  @RegisterExtension final Sandbox box = new Sandbox();

  @BeforeAll
  static void startVault(@TempDir Path folder) throws Exception {
    certificates = new Certificates(folder);
    trustStore = certificates.trustStore();
    vault = new KeyVaultStub(certificates);
  }

  @BeforeEach
  void compile() {
    box.compile(APP, Repl.SOURCE);
    box.write("key", "k".repeat(44));
    box.write("hosts", AzureStub.HOSTS);
    // With this token, Azure's default credential chain is never used.
    box.variables.put("LAMINA__AZURE__ACCESS_TOKEN", AzureStub.TOKEN);
    box.variables.put("LAMINA__START_TIMEOUT", "2m");
    Fleet.logInToPostgres(box);
  }

  Jvm start(String options, String... flags) {
    List<String> command = new ArrayList<>(List.of(flags));
    command.addAll(List.of(FAST, "-Djdk.net.hosts.file=hosts", "-Dtrust=" + trustStore, "App"));
    return box.start("state=state,keyFile=key," + options, command.toArray(String[]::new));
  }

  void addExtension(Path jar) throws IOException {
    Files.copy(jar, Files.createDirectories(box.folder.resolve("ext")).resolve(jar.getFileName()));
  }

  /** The stand-in's certificate is known only to the store that {@code main} names. */
  static void assertOwnTrustStore(Jvm app) {
    assertThat(app.ask("fetch https://" + vault.host() + "/secrets")).isEqualTo("401");
  }

  static void assertEndsInSilence(Jvm app) {
    assertThat(app.exitCode()).isZero();
    assertThat(app.stderr()).isEmpty();
    assertThat(app.stdout().lines()).allMatch(line -> line.startsWith("#"));
  }

  @Test
  void etcdLeavesTrustStoreAndLogManagerToTheApp() {
    try (EtcdCluster plain = EtcdCluster.start(1);
        EtcdCluster secure = EtcdCluster.startWithTls(certificates)) {
      plain.set(Map.of("zone", "a"));
      secure.ctl("put", "/shop/port", "443");
      box.variables.put("LAMINA__ETCD__CA_FILE", certificates.file("ca.crt").toString());
      box.variables.put("LAMINA__ETCD__CERT_FILE", certificates.file("server.crt").toString());
      box.variables.put("LAMINA__ETCD__KEY_FILE", certificates.file("server.key").toString());
      String sources = "source=" + plain.location() + ",source=" + secure.location();
      Jvm app = start(sources);
      assertThat(app.ask("get zone") + app.ask("get port")).isEqualTo("a443");
      assertThat(app.ask("logging")).isEqualTo("App$Own");
      assertOwnTrustStore(app);
      assertEndsInSilence(app);

      // The JDK's own HTTP client would start the logging early when a flag configures that.
      box.write("logging.properties", "");
      String flag = "-Djava.util.logging.config.file=logging.properties";
      assertThat(start("source=" + plain.location(), flag).ask("logging")).isEqualTo("App$Own");

      // The manual's exception: its TLS does too.
      assertThat(start(sources, flag).ask("logging")).isEqualTo("java.util.logging.LogManager");
    }
  }

  @Test
  void postgresLeavesTheTrustStoreAndTakesTheLogManagerFromAFlag() throws IOException {
    try (PostgresServer postgres = PostgresServer.start()) {
      postgres.set(Map.of("zone", "a"));
      addExtension(Fleet.postgresDriver());
      Jvm app = start("extensions=ext,source=" + postgres.location());
      assertThat(app.ask("get zone")).isEqualTo("a");
      assertThat(app.ask("logging")).isEqualTo("java.util.logging.LogManager");
      assertOwnTrustStore(app);
      assertEndsInSilence(app);

      box.use(List.of(springBootJarWith(Fleet.postgresDriver())));
      Jvm flagged = start("source=" + postgres.location(), "-Djava.util.logging.manager=App$Own");
      assertThat(flagged.ask("get zone")).isEqualTo("a");
      assertThat(flagged.ask("logging")).isEqualTo("App$Own");
      assertEndsInSilence(flagged);
    }
  }

  Path springBootJarWith(Path library) throws IOException {
    Path jar = box.folder.resolve("boot.jar");
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
      out.putNextEntry(new ZipEntry("BOOT-INF/lib/" + library.getFileName()));
      Files.copy(library, out);
    }
    return jar;
  }

  @Test
  void driverNeverGetsToLogAMalformedUrlWithItsPassword() {
    box.use(List.of(Fleet.postgresDriver()));
    Jvm app = start("source=jdbc:postgresql://127.0.0.1:1?password=marker");
    assertThat(app.exitCode()).isEqualTo(78);
    assertThat(app.stderr()).contains("check the URL").doesNotContain("marker");
  }

  @Test
  void azureJarServesBothStoresInSilenceAndCachesNoSecretInTheClear() throws Exception {
    addExtension(AZURE_JAR);
    vault.set("Db--Pin", "marker");
    try (AppConfigStub store = new AppConfigStub(certificates)) {
      String reference = "{\"uri\":\"https://" + vault.host() + "/secrets/Db--Pin\"}";
      store.set("linked", "", reference, AppConfigStub.REFERENCE);
      store.set("db", "Production", "{\"size\": 5}", "application/json");
      box.variables.put("LAMINA__AZURE__CA_FILE", certificates.file("ca.crt").toString());
      box.variables.put("LAMINA__APP_CONFIG__ALLOWED_VAULTS", vault.host());
      box.variables.put("LAMINA__APP_CONFIG__POLL_INTERVAL", "100ms");
      box.variables.put("LAMINA__AZURE__TIMEOUT", "1m");
      Jvm app =
          start(
              "extensions=ext,source=appconfig://"
                  + store.host()
                  + ",source=keyvault://"
                  + vault.host(),
              "-Dslf4j.provider=com.example.TheAppsOwn");

      assertThat(app.ask("get db:pin") + app.ask("get linked")).isEqualTo("markermarker");
      assertThat(app.ask("explain db:pin") + app.ask("explain linked")).doesNotContain("marker");
      assertThat(app.ask("get db:size")).isEqualTo("5");
      store.set("db", "Production", "{\"size\": 6}", "application/json");
      app.awaitAnswer("get db:size", "6");
      assertThat(app.ask("logging")).isEqualTo("App$Own");
      assertOwnTrustStore(app);
      assertEndsInSilence(app);
    }
    try (Stream<Path> files = Files.list(box.folder.resolve("state"))) {
      assertThat(files.filter(file -> file.toString().endsWith(".json")))
          .hasSize(2)
          .allSatisfy(file -> assertThat(file).content().doesNotContain("marker"));
    }
  }

  @Test
  void azureJarHasNoClassThatAnAppsLibrariesHaveButJna() throws IOException {
    try (ZipFile jar = new ZipFile(AZURE_JAR.toFile())) {
      assertThat(jar.stream().map(ZipEntry::getName).filter(name -> name.endsWith(".class")))
          .isNotEmpty()
          .allMatch(name -> name.startsWith("dev/lamina/azure/") || name.startsWith("com/sun/jna/"))
          .noneMatch(name -> name.contains("/netty/"));
      assertThat(jar.stream().map(ZipEntry::getName))
          .filteredOn(name -> name.matches("META-INF/services/.+"))
          .allMatch(name -> name.startsWith("META-INF/services/dev.lamina."));
    }
  }

  @Test
  void appWithoutARemoteSourceLoadsNoneOfThis() {
    box.write("appsettings.json", "{\"zone\": \"a\"}");
    Jvm app = box.start("", FAST, "-Xlog:class+load:file=classes.log", "Repl");
    assertThat(app.ask("get zone")).isEqualTo("a");
    app.finish();
    assertThat(box.folder.resolve("classes.log"))
        .content()
        .contains("dev.lamina.runtime.internal.engine.Engine ")
        .doesNotContain(
            ".internal.store.", ".internal.state.", "RemoteReader", "java.net.http.", "java.sql.");
  }
}
