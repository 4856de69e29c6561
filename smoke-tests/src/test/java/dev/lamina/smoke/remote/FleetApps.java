package dev.lamina.smoke.remote;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Repl;
import dev.lamina.smoke.Sandbox;
import dev.lamina.smoke.guest.Libraries;
import java.util.ArrayList;
import java.util.List;

/** Apps that join a fleet, and the command that reaches them. */
final class FleetApps {
  private static final String PLAIN =
      """
      import dev.lamina.*;
      public class Plain {
        @Setting("pool:size") static int size;
        static class Late { @Setting(value = "port", reload = false) static int port = 80; }
        public static void main(String[] arguments) throws Exception {
          Repl.serve(words -> switch (words[0]) {
            case "port" -> Late.port;
            case "exit" -> { new Thread(() -> System.exit(0)).start(); yield "bye"; }
            default -> size;
          });
        }
      }
      """;

  /** Its start stands still until the test lets it go on, and only then binds the pool's size. */
  private static final String BOOT =
      """
      package shop;
      import java.nio.file.*;
      import org.springframework.boot.*;
      import org.springframework.boot.context.properties.*;
      import org.springframework.context.annotation.*;
      @Configuration(proxyBeanMethods = false) @EnableConfigurationProperties
      public class Shop {
        @ConfigurationProperties("pool") public static class Pool {
          private int size;
          public int getSize() { return size; }
          public void setSize(int size) { this.size = size; }
        }
        @Bean Pool pool() throws Exception {
          System.out.println("starting");
          while (Files.exists(Path.of("hold"))) { java.util.concurrent.locks.LockSupport.parkNanos(10_000_000); }
          return new Pool();
        }
        public static void main(String[] arguments) throws Exception {
          Pool pool = SpringApplication.run(Shop.class, arguments).getBean(Pool.class);
          Repl.serve(words -> pool.getSize());
        }
      }
      """;

  private final Sandbox box;
  private final String url;

  FleetApps(Sandbox box, String url) {
    this.box = box;
    this.url = url;
    box.write("appsettings.yaml", "pool:\n  size: 10");
    box.compile(Repl.SOURCE, PLAIN);
  }

  Jvm start(String name, String location, String... flags) {
    return start(name, location, flags, "Plain");
  }

  Jvm startBoot(String name, String... flags) {
    box.use(Libraries.of("boot3", "boot3-logback")).compile("package shop;\n" + Repl.SOURCE, BOOT);
    return start(name, url, flags, "shop.Shop");
  }

  private Jvm start(String name, String location, String[] flags, String main) {
    List<String> command =
        new ArrayList<>(List.of(Fleet.FAST, "-XX:+UseSerialGC", "-DLamina:Fleet:Name=" + name));
    command.addAll(List.of(flags));
    command.add(main);
    return box.start("fleet=" + location, command.toArray(String[]::new));
  }

  /** Starts a command, and does not wait for its end. */
  Jvm begin(String location, String... words) {
    List<String> command = new ArrayList<>(List.of(Fleet.FAST, "-jar", Sandbox.JAR.toString()));
    command.addAll(List.of(words));
    command.add("--fleet=" + location);
    return box.tool("java", command);
  }

  Jvm lamina(String... words) {
    return begin(url, words).finish();
  }

  String ok(String... words) {
    Jvm command = lamina(words);
    assertThat(command.exitCode()).as("%s", command).isZero();
    return command.stdout();
  }

  void awaitMembers(int count) {
    Jvm.await().until(() -> lamina("ps").stdout().lines().count() == count + 1);
  }
}
