package dev.lamina.smoke.servers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Sandbox;
import dev.lamina.smoke.guest.Libraries;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole apps on Quarkus, Micronaut, Pekko and Hadoop. */
@Tag("slow")
class FrameworkAppsIT {
  private static final Path BUILT = Sandbox.ROOT.resolve("smoke-tests/target/apps");

  @RegisterExtension final Sandbox box = new Sandbox();
  private final int port = Ports.free(1).get(0);

  private Jvm start(boolean isAttached, String... arguments) {
    List<String> command = new ArrayList<>(RunningServer.flags(isAttached));
    command.addAll(List.of(arguments));
    return box.tool("java", command);
  }

  private String get(String path) throws IOException {
    try (InputStream in =
        URI.create("http://127.0.0.1:" + port + "/" + path).toURL().openStream()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void quarkusShowsItsDefaultsOnRequestAndMasksFewOfThem(boolean isAttached) throws IOException {
    Jvm jvm =
        start(
            isAttached,
            "-Dquarkus.http.port=" + port,
            "-jar",
            BUILT.resolve("quarkus/target/quarkus-app/quarkus-run.jar").toString());
    jvm.awaitLine("Installed features");
    RunningServer server = RunningServer.of(box, jvm, isAttached);

    assertThat(server.lamina("show"))
        .contains("shop:limit " + get("shop.limit"), "shop:password ******")
        .doesNotContain("idle-timeout");
    String all = server.lamina("show", "quarkus", "--all");
    assertThat(all).contains("quarkus:http:idle-timeout " + get("quarkus.http.idle-timeout"));
    assertThat(all.lines().filter(row -> row.contains("******")).count())
        .as(all)
        .isLessThan(all.lines().count() / 10);
  }

  @Test
  void micronautShowsItsEnvironment() throws IOException {
    Path target = BUILT.resolve("micronaut/target");
    Jvm jvm =
        start(
            false,
            "-cp",
            target.resolve("micronaut-1.jar")
                + File.pathSeparator
                + target.resolve("dependency")
                + "/*",
            "shop.Settings",
            "-micronaut.server.port=" + port);
    jvm.awaitLine("Startup completed");

    assertThat(RunningServer.of(box, jvm, false).lamina("show"))
        .contains(
            "shop:limit " + get("shop.limit") + " app: micronaut-1.jar!/application.yml:3",
            "shop:password ******");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void pekkoShowsTheAppsFileAboveItsReference(boolean isAttached) {
    box.use(Libraries.of("pekko"))
        .compile(
            """
            public class App {
              public static void main(String[] arguments) {
                var config = org.apache.pekko.actor.ActorSystem.create("shop").settings().config();
                System.out.println("ready " + config.getString("pekko.loglevel") + " " + config.getString("pekko.logger-startup-timeout"));
              }
            }
            """)
        .write("shop.conf", "pekko.loglevel = WARNING\nshop.password = MARK");
    Jvm jvm = start(isAttached, "-Dconfig.file=shop.conf", "-cp", box.classPath(), "App");
    jvm.awaitLine("ready WARNING 5s");
    RunningServer server = RunningServer.of(box, jvm, isAttached);

    assertThat(server.lamina("show").lines().skip(1))
        .as("the app's own keys")
        .hasSizeLessThan(5)
        .contains("pekko:loglevel WARNING app: shop.conf:1");
    assertThat(server.lamina("explain", "pekko.loglevel"))
        .contains("INFO app: pekko-actor_2.13-1.1.3.jar!/reference.conf:");
    assertThat(server.lamina("show", "--all")).contains("pekko:logger-startup-timeout 5s");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aNameNodeShowsItsSiteFiles(boolean isAttached) throws IOException {
    String property = "<property><name>%s</name><value>%s</value></property>\n";
    box.write(
        "conf/core-site.xml",
        "<configuration>\n"
            + property.formatted("fs.defaultFS", "hdfs://127.0.0.1:" + Ports.free(1).get(0))
            + property.formatted("hadoop.tmp.dir", box.folder.resolve("data"))
            + "</configuration>");
    box.write(
        "conf/hdfs-site.xml",
        "<configuration>\n"
            + property.formatted("dfs.namenode.http-address", "127.0.0.1:" + port)
            + property.formatted("dfs.replication", 2)
            + property.formatted("fs.s3a.secret.key", "MARK")
            + "</configuration>");
    box.write(
        "conf/log4j.properties",
        "log4j.rootLogger=INFO,out\nlog4j.appender.out=org.apache.log4j.ConsoleAppender\nlog4j.appender.out.layout=org.apache.log4j.SimpleLayout");
    String path = "conf" + File.pathSeparator + Sandbox.join(Libraries.of("hadoop", "namenode"));
    String main = "org.apache.hadoop.hdfs.server.namenode.NameNode";
    assertThat(box.java("-cp", path, main, "-format", "-force").finish().exitCode()).isZero();
    Jvm jvm = start(isAttached, "-cp", path, main);
    jvm.awaitLine("NameNode RPC up at");
    RunningServer server = RunningServer.of(box, jvm, isAttached);

    assertThat(get("conf?name=dfs.replication")).contains("<value>2</value>");
    assertThat(server.lamina("show"))
        .contains("dfs:replication 2 app: conf/hdfs-site.xml:3", "fs:s3a:secret:key ******")
        .doesNotContain("blocksize");
    assertThat(server.lamina("explain", "dfs.namenode.name.dir"))
        .contains(box.folder.resolve("data") + "/dfs/name", "hdfs-default.xml");
  }
}
