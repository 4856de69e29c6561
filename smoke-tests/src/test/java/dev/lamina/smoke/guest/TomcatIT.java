package dev.lamina.smoke.guest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Repl;
import dev.lamina.smoke.Sandbox;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class TomcatIT {
  private static final String SERVER =
      """
      import java.io.File;
      import java.lang.ref.WeakReference;
      import java.net.URI;
      import java.util.*;
      import org.apache.catalina.core.StandardContext;
      import org.apache.catalina.startup.Tomcat;

      public class Server {
        static final Tomcat tomcat = new Tomcat();
        static final List<WeakReference<ClassLoader>> old = new ArrayList<>();
        // Until the test asks, as in a server whose heap has no need of a full collection.
        static final List<ClassLoader> uncollected = new ArrayList<>();

        public static void main(String[] arguments) throws Exception {
          tomcat.setBaseDir("tomcat");
          tomcat.setPort(0);
          tomcat.getConnector().setProperty("address", "127.0.0.1");
          tomcat.start();
          deploy("one");
          deploy("two");
          Repl.serve(words -> switch (words[0]) {
            case "page" -> page(words[1]);
            case "redeploy" -> {
              var context = (StandardContext) tomcat.getHost().findChild("/" + words[1]);
              old.add(new WeakReference<>(context.getLoader().getClassLoader()));
              uncollected.add(context.getLoader().getClassLoader());
              tomcat.getHost().removeChild(context);
              deploy(words[1]);
              yield page(words[1]);
            }
            case "alive" -> {
              uncollected.clear();
              System.gc();
              yield old.stream().filter(loader -> loader.get() != null).count() + " of " + old.size();
            }
            default -> "unknown";
          });
          tomcat.stop();
          tomcat.destroy();
        }

        static void deploy(String name) {
          var context = tomcat.addContext("/" + name, new File(name).getAbsolutePath());
          Tomcat.addServlet(context, "page", "shop.Page");
          context.addServletMappingDecoded("/", "page");
        }

        static String page(String name) throws Exception {
          var url = URI.create("http://127.0.0.1:" + tomcat.getConnector().getLocalPort() + "/" + name + "/").toURL();
          try (var in = url.openStream()) {
            return new String(in.readAllBytes());
          }
        }
      }
      """;

  private static final String PAGE =
      """
      package shop;

      import dev.lamina.*;
      import jakarta.servlet.http.*;
      import java.util.logging.Level;

      public class Page extends HttpServlet {
        record Pool(@Default("1") int size) {}

        @Setting("pool") static Pool pool;
        @Setting("greeting") String greeting = "none";
        static final Live<Pool> live = Lamina.config().live("pool", Pool.class);
        static final org.slf4j.Logger logback = org.slf4j.LoggerFactory.getLogger(Page.class);
        static final java.util.logging.Logger jul = java.util.logging.Logger.getLogger("shop.Page");

        @Override protected void doGet(HttpServletRequest request, HttpServletResponse response)
            throws java.io.IOException {
          ClassLoader own = Page.class.getClassLoader();
          boolean hasCopies = Setting.class.getClassLoader() == own && logback.getClass().getClassLoader() == own;
          response.getWriter().print(greeting + " " + pool.size() + " " + live.get().size()
              + " logback=" + logback.isDebugEnabled() + " jul=" + jul.isLoggable(Level.FINE) + " copies=" + hasCopies);
        }
      }
      """;

  @RegisterExtension final Sandbox box = new Sandbox();

  @Test
  void twoWebAppsFollowTheConfigurationAndTheirOldLoadersAreCollected() throws IOException {
    box.use(Libraries.of("tomcat")).compile(Repl.SOURCE, SERVER);
    String serverPath = box.classPath();
    box.use(Libraries.of("logback"));
    for (String name : List.of("one", "two")) {
      box.compileTo(name + "/WEB-INF/classes", List.of(), PAGE);
      box.write(
          name + "/WEB-INF/classes/logback.xml",
          "<configuration><root level=\"INFO\"/></configuration>");
      Libraries.copy(Libraries.of("logback"), box.folder.resolve(name + "/WEB-INF/lib"));
      Libraries.copy(List.of(Libraries.api()), box.folder.resolve(name + "/WEB-INF/lib"));
    }
    box.write("appsettings.yaml", "greeting: hello\npool: {size: 5}\nlogging.level.shop: debug");
    Jvm server =
        box.java(
            Sandbox.agent(""),
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-XX:SoftRefLRUPolicyMSPerMB=0",
            "-Djava.util.logging.manager=org.apache.juli.ClassLoaderLogManager",
            "-cp",
            serverPath,
            "Server");

    assertPages(server, "hello 5 5 logback=true jul=true copies=true");
    server.ask("set pool:size 6");
    server.ask("set greeting hi");
    server.ask("set logging.level.shop warn");
    assertPages(server, "hi 6 6 logback=false jul=false copies=true");

    server.ask("set logging.level.shop.page trace");
    for (int i = 0; i < 20; i++) {
      assertThat(server.ask("redeploy " + (i % 2 == 0 ? "one" : "two")))
          .isEqualTo("hi 6 6 logback=true jul=true copies=true");
    }
    // Java 17 loads a class at the sixteenth reflective call, which a stopped loader refuses.
    for (int size = 26; size >= 6; size--) {
      assertThat(server.ask("set pool:size " + size)).isEqualTo("ok");
    }
    server.ask("unset logging.level.shop.page");
    assertPages(server, "hi 6 6 logback=false jul=false copies=true");
    Jvm listing = box.lamina("level", "shop", "--pid", String.valueOf(server.pid()));
    assertThat(listing.stdout())
        .as("%s%s", listing, server)
        .contains(
            "shop = WARN  [Logback, set by Lamina]",
            "shop = WARNING  [java.util.logging, set by Lamina]");
    server.awaitAnswer("alive", "0 of 20");
    assertThat(server.ask("problems")).isEqualTo("[]");
    assertThat(server.exitCode()).isZero();
    assertThat(server.stderr()).doesNotContain("Illegal access");
  }

  private static void assertPages(Jvm server, String expected) {
    assertThat(server.ask("page one")).as("%s", server).isEqualTo(expected);
    assertThat(server.ask("page two")).isEqualTo(expected);
  }
}
