package dev.lamina.smoke.guest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Repl;
import dev.lamina.smoke.Sandbox;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpringBootIT {
  private static final String APP =
      """
      package shop;

      import dev.lamina.Setting;
      import java.util.*;
      import org.springframework.aop.framework.ProxyFactory;
      import org.springframework.beans.factory.annotation.Value;
      import org.springframework.boot.*;
      import org.springframework.boot.actuate.endpoint.Show;
      import org.springframework.boot.actuate.env.EnvironmentEndpoint;
      import org.springframework.boot.actuate.logging.LoggersEndpoint;
      import org.springframework.boot.context.properties.*;
      import org.springframework.boot.context.properties.bind.Binder;
      import org.springframework.boot.logging.*;
      import org.springframework.context.annotation.*;
      import org.springframework.core.env.*;

      @Configuration
      @EnableConfigurationProperties(App.Shop.class)
      public class App {
        public record Server(String host, int port) {}

        @ConfigurationProperties("shop")
        public record Shop(int maxSize, List<Server> servers, List<String> tags, Map<String, Integer> limits) {}

        public static class Checkout {
          @Setting("checkout:retries") private int retries = 3;
          public int retries() { return retries; }
        }

        @Value("${shop.greeting:none}") String greeting;
        @Setting("shop:greeting") String liveGreeting = "none";

        @Bean Checkout checkout() {
          ProxyFactory proxy = new ProxyFactory(new Checkout());
          proxy.setProxyTargetClass(true);
          return (Checkout) proxy.getProxy();
        }

        public static void main(String[] arguments) throws Exception {
          try (var context = SpringApplication.run(App.class, arguments)) {
            ConfigurableEnvironment environment = context.getEnvironment();
            LoggingSystem logging = context.getBean(LoggingSystem.class);
            Repl.serve(words -> switch (words[0]) {
              case "greetings" -> context.getBean(App.class).greeting + " " + context.getBean(App.class).liveGreeting;
              case "retries" -> context.getBean(Checkout.class).retries();
              case "bean" -> context.getBean(Shop.class);
              case "rebind" -> Binder.get(environment).bind("shop", Shop.class).get();
              case "property" -> environment.getProperty(words[1]);
              case "resolve" -> environment.resolvePlaceholders(words[1]);
              case "sources" -> environment.getPropertySources().stream().map(source -> source.getName())
                  .map(name -> name.split(" ")[0]).toList();
              case "printed" -> environment.getPropertySources().get("lamina").getSource();
              case "endpoint" -> new EnvironmentEndpoint(environment, List.of(), Show.NEVER)
                  .environmentEntry(words[1]).getProperty().getValue();
              case "logging" -> logging.getClass().getSimpleName();
              case "debugs" -> org.apache.commons.logging.LogFactory.getLog(words[1]).isDebugEnabled();
              case "level" -> logging.getLoggerConfiguration(words[1]).getEffectiveLevel();
              case "post" -> {
                new LoggersEndpoint(logging, new LoggerGroups()).configureLogLevel(words[1], LogLevel.valueOf(words[2]));
                yield "ok";
              }
              default -> "unknown";
            });
          }
        }
      }
      """;

  @RegisterExtension final Sandbox box = new Sandbox();

  private void build(String boot, String logging) {
    box.use(Libraries.of(boot, logging)).compile("package shop;\n" + Repl.SOURCE, APP);
  }

  private Jvm start(String boot, String logging, String... flags) throws IOException {
    Path jar = BootJar.pack(box, "shop.App", Libraries.of(boot, logging));
    List<String> command =
        new ArrayList<>(List.of(Sandbox.agent(""), "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
    Stream.of(flags).filter(flag -> flag.startsWith("-D")).forEach(command::add);
    command.addAll(List.of("-jar", jar.toString()));
    Stream.of(flags).filter(flag -> flag.startsWith("--")).forEach(command::add);
    return box.tool("java", command);
  }

  @ParameterizedTest
  @CsvSource({
    "boot3, boot3-logback, LogbackLoggingSystem",
    "boot3, boot3-log4j, Log4J2LoggingSystem",
    "boot4, logback, LogbackLoggingSystem",
    "boot4, log4j, Log4J2LoggingSystem"
  })
  void filesReachBeansAndLevelsHold(String boot, String logging, String system) throws IOException {
    build(boot, logging);
    box.write(
        "classes/application.properties",
        """
        shop.greeting=from-spring
        shop.tags=a,b,c
        shop.only-spring=kept
        shop.zone=spring
        logging.level.com.shop.db=WARN
        """);
    box.write("classes/appsettings.json", "{\"checkout\": {\"retries\": 5}}");
    box.write(
        "appsettings.staging.yaml",
        """
        Lamina: {Etcd: {Password: hunter2}}
        Shop:
          Greeting: hello
          MaxSize: 20
          Zone: file
          Password: hunter2
          Servers: [{host: a, port: 1}, {host: b, port: 2}]
          Tags: []
          Limits: {a.example.com: 7}
        logging.level:
          com.shop.db: Debug
          com.shop.quiet: Warning
        """);
    box.variables.put("SHOP_ZONE", "variable");
    Jvm app = start(boot, logging, "--spring.profiles.active=staging");

    assertThat(app.ask("logging")).isEqualTo(system);
    assertThat(app.ask("greetings")).isEqualTo("hello hello");
    assertThat(app.ask("retries")).as("from the file inside the jar").isEqualTo("5");
    assertThat(app.ask("bean"))
        .isEqualTo(
            "Shop[maxSize=20, servers=[Server[host=a, port=1], Server[host=b, port=2]], tags=[], limits={a.example.com=7}]");
    assertThat(app.ask("property shop.max-size")).isEqualTo("20");
    assertThat(app.ask("property shop.maxSize")).isEqualTo("20");
    assertThat(app.ask("property shop.only-spring")).isEqualTo("kept");
    assertThat(app.ask("property shop.zone")).isEqualTo("variable");
    assertThat(app.ask("resolve ${shop:greeting}"))
        .as("a default, to Spring")
        .isEqualTo("greeting");

    assertThat(app.ask("property lamina.etcd.password")).isEqualTo("null");
    assertThat(app.ask("printed")).endsWith(" properties");
    assertThat(app.ask("endpoint shop.password")).isEqualTo("******");

    app.ask("set shop:zone override");
    app.ask("set shop:greeting hi");
    app.ask("set checkout:retries 9");
    app.ask("set shop:servers:1:port 22");
    assertThat(app.ask("property shop.zone")).isEqualTo("override");
    assertThat(app.ask("greetings")).isEqualTo("hi hi");
    assertThat(app.ask("retries")).isEqualTo("9");
    assertThat(app.ask("rebind")).contains("[Server[host=a, port=1], Server[host=b, port=22]]");

    assertThat(app.ask("debugs com.shop.db.Pool")).isEqualTo("true");
    assertThat(app.ask("debugs com.shop.Cart")).isEqualTo("false");
    app.ask("set Logging:LogLevel:com.shop.cart Trace");
    assertThat(app.ask("level com.shop.Cart")).isEqualTo("TRACE");

    box.write("appsettings.staging.yaml", "shop: {new-key: later}");
    app.awaitAnswer("property shop.new-key", "later");
    app.awaitAnswer("level com.shop.db", "WARN");
    assertThat(app.ask("property shop.max-size")).isEqualTo("null");
    assertThat(app.ask("problems")).isEqualTo("[]");
    assertThat(app.exitCode()).isZero();
    assertThat(app.stdout() + app.stderr()).doesNotContain("hunter2");
  }

  @Test
  void attachReachesAnAppThatHasLoadedTheLog4jSupportWithoutLog4j() throws IOException {
    build("boot3", "boot3-logback");
    Path jar = BootJar.pack(box, "shop.App", Libraries.of("boot3", "boot3-logback"));
    Jvm app = box.java("-XX:TieredStopAtLevel=1", "-jar", jar.toString());
    assertThat(app.ask("debugs com.shop.Cart")).isEqualTo("false");
    String pid = String.valueOf(app.pid());

    assertThat(box.lamina("attach", "--pid", pid).exitCode()).as("%s", app).isZero();
    box.lamina("level", "com.shop", "DEBUG", "--pid", pid);

    assertThat(app.ask("debugs com.shop.Cart")).isEqualTo("true");
    assertThat(box.lamina("status", "--pid", pid).stdout()).contains("Healthy: true");
  }

  @Test
  void withoutFilesSpringKeepsItsOwnOrderAndItsOwnLevels() throws IOException {
    build("boot4", "logback");
    box.write("classes/application.properties", "a=file\nb=file\nc=file\nd=file\ne=file\n");
    box.variables.putAll(
        Map.of("A", "variable", "B", "variable", "C", "variable", "D", "variable"));
    box.variables.put(
        "SPRING_APPLICATION_JSON",
        "{\"a\": \"json\", \"b\": \"json\", \"logging.level.x\": \"error\"}");
    Jvm app =
        start(
            "boot4",
            "logback",
            "-Da=property",
            "-Db=property",
            "-Dc=property",
            "-Dlogging.level.x=debug",
            "--a=argument",
            "--logging.level.y=debug",
            "--logging.level.z=${LEVEL:warn}");

    assertThat(app.ask("resolve ${a},${b},${c},${d},${e}"))
        .isEqualTo("argument,json,property,variable,file");
    assertThat(app.ask("sources"))
        .containsSubsequence(
            "laminaOverrides,",
            "commandLineArgs",
            "systemProperties",
            "systemEnvironment",
            "lamina,",
            "Config");
    assertThat(app.ask("level x")).isEqualTo("ERROR");
    assertThat(app.ask("level z")).isEqualTo("WARN");
    assertThat(app.ask("level y")).isEqualTo("DEBUG");
    assertThat(app.ask("post y ERROR")).isEqualTo("ok");
    assertThat(app.ask("level y")).isEqualTo("ERROR");
    assertThat(app.finish().stderr()).isEmpty();
  }
}
