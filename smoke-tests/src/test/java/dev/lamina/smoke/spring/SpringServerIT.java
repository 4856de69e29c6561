package dev.lamina.smoke.spring;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Repl;
import dev.lamina.smoke.Sandbox;
import dev.lamina.smoke.guest.Libraries;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A real pool and a real Tomcat, in a Boot app and around a WAR. */
class SpringServerIT {
  private static final String HIKARI = "spring.datasource.hikari.";
  private static final String SIZE = HIKARI + "maximum-pool-size";
  private static final String POOL = "@dataSource.hikariPoolMXBean";
  private static final String PROTOCOL = "webServer.tomcat.connector.protocolHandler";

  /** A request keeps a connection for a moment, so that twelve clients use all that there are. */
  private static final String ORDERS =
      SpringApp.HEAD
          + """
          import jakarta.servlet.http.*;
          @Component("orders") public class Orders extends HttpServlet {
            @Autowired javax.sql.DataSource pool;
            @Override protected void doGet(HttpServletRequest request, HttpServletResponse response) throws java.io.IOException {
              try (var connection = pool.getConnection(); var query = connection.createStatement()) {
                query.execute("select 1");
                Thread.sleep(20);
              } catch (Exception e) {
                response.sendError(500);
              }
            }
          }
          """;

  /** Tracing libraries wrap the pool like this. */
  private static final String WRAPPER =
      SpringApp.HEAD
          + """
      @Component public class Wrapper implements org.springframework.beans.factory.config.BeanPostProcessor {
        public Object postProcessAfterInitialization(Object bean, String name) {
          return name.equals("dataSource") ? new org.springframework.jdbc.datasource.DelegatingDataSource((javax.sql.DataSource) bean) : bean;
        }
      }
      """;

  @RegisterExtension final Sandbox box = new Sandbox();

  private SpringApp start(Boot boot, String... arguments) {
    SpringApp.compile(box, boot.jarsOfServer(), boot.source(ORDERS));
    box.write(
        "application.properties",
        "server.address=127.0.0.1\nserver.port=0\nspring.datasource.url=jdbc:h2:mem:shop\nspring.sql.init.mode=never\n");
    return SpringApp.start(box, "", arguments);
  }

  @ParameterizedTest
  @EnumSource
  void underLoadThePoolGrowsAndComesBackAndNoRequestFails(Boot boot) throws Exception {
    SpringApp app = start(boot, "--" + SIZE + "=3");
    HttpRequest request =
        HttpRequest.newBuilder(
                URI.create("http://127.0.0.1:" + app.property("local.server.port") + "/"))
            .build();
    HttpClient client = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    AtomicBoolean isOver = new AtomicBoolean();
    Map<Integer, Integer> statuses = new ConcurrentHashMap<>();
    ExecutorService threads = Executors.newCachedThreadPool();
    List<Future<Object>> clients = new ArrayList<>();
    for (int i = 0; i < 12; i++) {
      clients.add(
          threads.submit(
              () -> {
                while (!isOver.get()) {
                  statuses.merge(
                      client.send(request, HttpResponse.BodyHandlers.discarding()).statusCode(),
                      1,
                      Integer::sum);
                }
                return null;
              }));
    }
    try {
      Jvm.await().until(() -> !statuses.isEmpty());
      app.awaitValue(POOL + ".activeConnections", "3");

      assertThat(SpringApp.verdicts(app.call("set", SIZE, "9")))
          .singleElement(InstanceOfAssertFactories.STRING)
          .startsWith("applied");
      app.awaitValue(POOL + ".activeConnections", "9");
      app.call("setFor", SIZE, "9", "1s");
      app.awaitValue("@dataSource.maximumPoolSize + ' ' + " + POOL + ".totalConnections", "3 3");

      assertThat(app.call("set", "server.tomcat.threads.max", "11"))
          .contains("applied        Tomcat's maxThreads");
      assertThat(app.value(PROTOCOL + ".executor.maximumPoolSize")).isEqualTo("11");
      assertThat(app.refused("set", "server.tomcat.threads.max", "2")).contains("give 10 or more");
      app.call("set", "server.tomcat.max-connections", "50");
      assertThat(app.value(PROTOCOL + ".maxConnections")).isEqualTo("50");
      assertThat(app.refused("set", "spring.datasource.hikari.max-lifetime", "5"))
          .contains("30000");
      assertThat(app.call("set", "spring.datasource.hikari.pool-name", "other"))
          .contains("needs restart")
          .doesNotContain("applied");
      assertThat(app.call("set", "server.compression.enabled", "true")).contains("needs restart");
      app.refused("set", "server.port", "eighty");
      app.call("clear", "");
      assertThat(
              app.value(
                  PROTOCOL + ".executor.maximumPoolSize + ' ' + " + PROTOCOL + ".maxConnections"))
          .isEqualTo("200 8192");
    } finally {
      isOver.set(true);
      threads.shutdown();
    }
    for (Future<Object> one : clients) {
      one.get();
    }
    assertThat(statuses).containsOnlyKeys(200);
  }

  @ParameterizedTest
  @EnumSource(names = {"V2", "V4"})
  void aPoolThatStartsUnderAnOverrideEndsAsItWouldHaveStarted(Boot boot) {
    SpringApp app = start(boot);
    assertThat(app.value(POOL)).isEqualTo("null");

    app.call("set", SIZE, "4");
    app.value("@dataSource.getConnection().close()");
    assertThat(app.value("@dataSource.maximumPoolSize")).isEqualTo("4");
    app.call("unset", SIZE);

    assertThat(app.value("@dataSource.maximumPoolSize + ' ' + @dataSource.minimumIdle"))
        .isEqualTo("10 10");
  }

  @ParameterizedTest
  @EnumSource
  void aWrappedPoolGetsOnlyWhatItsStartWouldKeep(Boot boot) {
    SpringApp.compile(box, boot.jarsOfServer(), WRAPPER);
    String lifetime = HIKARI + "max-lifetime=";
    String file =
        "spring.main.web-application-type=none\nspring.datasource.url=jdbc:h2:mem:shop\n"
            + lifetime;
    box.write("application.properties", file + "90000");
    SpringApp app = SpringApp.start(box, "beans=live");
    String pool = "@dataSource.targetDataSource";
    app.value(pool + ".getConnection().close()");

    assertThat(app.call("set", SIZE, "12")).contains("applied").doesNotContain("needs restart");
    assertThat(app.value(pool + ".maximumPoolSize")).isEqualTo("12");
    app.call("unset", SIZE);
    Map.of("minimum-idle", "11", "idle-timeout", "20000", "leak-detection-threshold", "95000")
        .forEach(
            (setting, value) ->
                assertThat(SpringApp.verdicts(app.call("set", HIKARI + setting, value)))
                    .singleElement(InstanceOfAssertFactories.STRING)
                    .matches("needs restart .*HikariCP (cuts|ignores|turns) it.*"));
    assertThat(app.value("{%1$s.minimumIdle, %1$s.leakDetectionThreshold}".formatted(pool)))
        .isEqualTo("[10, 0]");
    app.call("clear", "");

    box.write("application.properties", file + "900");
    app.awaitAttribute("Problems", "is too small for HikariCP");
    assertThat(app.value(pool + ".maxLifetime")).isEqualTo("90000");
    box.write("application.properties", file + "80000");
    app.awaitValue(pool + ".maxLifetime", "80000");
  }

  @ParameterizedTest
  @MethodSource("dev.lamina.smoke.spring.Boot#ofThisRun")
  void aTomcatAtItsLimitServesAWaitingClientOnceTheLimitRises(Boot boot) throws IOException {
    SpringApp app =
        start(
            boot,
            "--server.tomcat.max-connections=1",
            "--server.tomcat.keep-alive-timeout=1h",
            "--server.tomcat.connection-timeout=1h");
    int port = Integer.parseInt(app.property("local.server.port"));
    try (Socket served = ask(port)) {
      assertThat(statusLineOf(served)).startsWith("HTTP/1.1 200");
      try (Socket waiting = ask(port)) {
        assertThat(app.call("set", "server.tomcat.max-connections", "5")).contains("applied");
        assertThat(statusLineOf(waiting)).startsWith("HTTP/1.1 200");
      }
    }
  }

  private static Socket ask(int port) throws IOException {
    Socket client = new Socket(InetAddress.getLoopbackAddress(), port);
    client.setSoTimeout(60_000);
    client.getOutputStream().write("GET / HTTP/1.1\r\nHost: a\r\n\r\n".getBytes(US_ASCII));
    return client;
  }

  private static String statusLineOf(Socket client) throws IOException {
    return new BufferedReader(new InputStreamReader(client.getInputStream(), US_ASCII)).readLine();
  }

  @Test
  void webAppsAreShownByTheirPathsAndAnUndeployedOneIsCollected() {
    box.use(Libraries.of("tomcat"))
        .compile(
            Repl.SOURCE,
            """
            import java.lang.ref.WeakReference;
            import org.apache.catalina.*;
            public class Server {
              static WeakReference<ClassLoader> undeployed;
              public static void main(String[] names) throws Exception {
                var tomcat = new org.apache.catalina.startup.Tomcat();
                tomcat.setBaseDir("tomcat");
                tomcat.setAddDefaultWebXmlToWebapp(false);
                tomcat.getHost();
                tomcat.start();
                // Spring and Tomcat leave things in the thread-locals of whoever deploys.
                Thread deployer = new Thread(() -> {
                  for (String name : names) tomcat.addWebapp("/" + name, new java.io.File(name).getAbsolutePath());
                });
                deployer.start();
                deployer.join();
                Repl.serve(words -> {
                  if (words[0].equals("undeploy")) {
                    Context context = (Context) tomcat.getHost().findChild("/" + words[1]);
                    undeployed = new WeakReference<>(context.getLoader().getClassLoader());
                    tomcat.getHost().removeChild(context);
                  } else if (words[0].equals("size")) {
                    return ((Context) tomcat.getHost().findChild("/" + words[1])).getServletContext().getAttribute("page");
                  }
                  System.gc();
                  return undeployed.refersTo(null);
                });
                tomcat.stop();
              }
            }
            """);
    String serverPath = box.classPath();
    List<Path> jars =
        Libraries.of("boot3", "boot3-server").stream()
            .filter(
                jar ->
                    !jar.getFileName()
                        .toString()
                        .matches("(tomcat|Hikari|spring-(jdbc|tx|boot-(loader|actuator))).*"))
            .toList();
    box.use(jars);
    for (String name : List.of("one", "two")) {
      box.compileTo(
          name + "/WEB-INF/classes",
          List.of(),
          SpringApp.HEAD
              + """
              @Configuration public class Page extends org.springframework.boot.web.servlet.support.SpringBootServletInitializer {
                @Value("${page.size}") int size;
                @Autowired void publish(jakarta.servlet.ServletContext context) { context.setAttribute("page", this); }
                public String toString() { return "" + size; }
                public int pagesFor(int items) { return items / size; }
              }
              """);
      box.write(
          name + "/WEB-INF/classes/application.properties",
          "page.size=" + (name.equals("one") ? 1 : 2));
      Libraries.copy(jars, box.folder.resolve(name + "/WEB-INF/lib"));
    }
    Jvm server =
        box.java(
            Sandbox.agent(""),
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-XX:SoftRefLRUPolicyMSPerMB=0",
            "-Dorg.springframework.boot.logging.LoggingSystem=none",
            "-cp",
            serverPath,
            "Server",
            "one",
            "two");
    assertThat(server.ask("size one") + server.ask("size two")).as("%s", server).isEqualTo("12");
    String pid = String.valueOf(server.pid());

    assertThat(SpringApp.rows(box.lamina("show", "page", "--pid", pid).stdout()))
        .containsExactlyInAnyOrder(
            List.of("page:size", "1", "app: [/one] classpath:application.properties:1"),
            List.of("page:size", "2", "app: [/two] classpath:application.properties:1"));
    assertThat(box.lamina("set", "page.size", "5", "--pid", pid).stdout()).contains("applied");
    assertThat(server.ask("size one") + server.ask("size two")).isEqualTo("55");

    server.ask("undeploy one");
    server.awaitAnswer("isGone", "true");
    server.ask("unset page.size");
    assertThat(server.ask("size two")).isEqualTo("2");
  }
}
