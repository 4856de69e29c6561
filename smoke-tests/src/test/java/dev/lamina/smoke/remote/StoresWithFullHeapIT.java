package dev.lamina.smoke.remote;

import static dev.lamina.smoke.remote.Fleet.FAST;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.HeapFiller;
import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Repl;
import dev.lamina.smoke.Sandbox;
import dev.lamina.testservers.AppConfigStub;
import dev.lamina.testservers.AzureStub;
import dev.lamina.testservers.Certificates;
import dev.lamina.testservers.EtcdCluster;
import dev.lamina.testservers.PostgresServer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Every kind of store, with traffic, during and after a spell of full heap. */
class StoresWithFullHeapIT {
  private static final String APP =
      """
      public class App {
        public static void main(String[] arguments) throws Exception {
          // As many servers do. With the heap still full, even halting would mostly fail.
          Thread.setDefaultUncaughtExceptionHandler((thread, e) -> {
            HeapFiller.release();
            try {
              System.err.println(thread.getName());
              e.printStackTrace();
            } finally {
              Runtime.getRuntime().halt(99);
            }
          });
          Repl.serve(words -> {
            if (words[0].equals("exit")) System.exit(3);
            HeapFiller.fillFor(2000);
            return "free";
          });
        }
      }
      """;

  @RegisterExtension final Sandbox box = new Sandbox();

  @Test
  void allAreFollowedAgainAndTheJvmCanExit(@TempDir Path folder) throws Exception {
    Certificates certificates = new Certificates(folder);
    try (EtcdCluster etcd = EtcdCluster.start(1);
        PostgresServer postgres = PostgresServer.start();
        AppConfigStub azure = new AppConfigStub(certificates)) {
      box.use(List.of(Fleet.postgresDriver())).compile(APP, Repl.SOURCE, HeapFiller.SOURCE);
      box.write("hosts", AzureStub.HOSTS);
      Path extensions = Files.createDirectory(box.folder.resolve("ext"));
      Files.copy(RemoteGuestIT.AZURE_JAR, extensions.resolve("azure.jar"));
      Fleet.logInToPostgres(box);
      box.variables.putAll(
          Map.of(
              // With this token, Azure's default credential chain is never used.
              "LAMINA__AZURE__ACCESS_TOKEN", AzureStub.TOKEN,
              "LAMINA__AZURE__CA_FILE", certificates.file("ca.crt").toString(),
              "LAMINA__APP_CONFIG__POLL_INTERVAL", "100ms",
              // So only the watch can bring a change.
              "LAMINA__ETCD__POLL_INTERVAL", "1h",
              "LAMINA__START_TIMEOUT", "2m"));
      String options =
          "extensions=ext,source=%s,source=%s,source=appconfig://%s"
              .formatted(etcd.location(), postgres.location(), azure.host());
      Jvm app =
          box.start(
              options, FAST, "-Xmx48m", "-XX:+UseSerialGC", "-Djdk.net.hosts.file=hosts", "App");
      assertThat(app.ask("problems")).isEqualTo("[]");
      HeapFiller.awaitQuietAgent(box, app);

      app.send("#0 fill");
      Jvm.await()
          .failFast(app::assertAlive)
          .until(
              () -> {
                etcd.set(Map.of("etcd", Long.toString(System.nanoTime())));
                return app.stdout().contains("#0 ");
              });

      // Twice, since the first may come with the read that follows a failure.
      for (String value : List.of("a", "b")) {
        etcd.set(Map.of("etcd", value));
        postgres.set(Map.of("sql", value));
        azure.set("azure", value);
        for (String key : List.of("etcd", "sql", "azure")) {
          app.awaitAnswer("get " + key, value);
        }
        app.awaitAnswer("problems", "[]");
      }
      app.send("#0 exit");
      assertThat(app.exitCode()).isEqualTo(3);
    }
  }
}
