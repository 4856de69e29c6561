package dev.lamina.smoke;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.tools.attach.VirtualMachine;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.lang.management.MemoryPoolMXBean;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.management.MBeanAttributeInfo;
import javax.management.MBeanServerConnection;
import javax.management.ObjectName;
import javax.management.remote.JMXConnector;
import javax.management.remote.JMXConnectorFactory;
import javax.management.remote.JMXServiceURL;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * The demo under load while everything changes, with a spell of full heap. The {@code soak} profile
 * runs it for ten minutes.
 */
class SoakIT {
  private static final Duration LENGTH = Duration.parse(System.getProperty("lamina.soak", "PT5S"));
  private static final Pattern LIMITS = Pattern.compile("minItems=(\\d+), maxItems=(\\d+)");
  private static final int SPAN = 1000;
  private static final int FAR = 1_000_000_000;

  /** The JDK's HTTP server may not survive a full heap, so the demo opens another after it. */
  private static final String LAUNCHER =
      """
      public class Launcher {
        public static void main(String[] arguments) throws Exception {
          dev.lamina.demo.Demo.main(arguments);
          Repl.serve(words -> {
            HeapFiller.fillFor(Long.parseLong(words[1]));
            dev.lamina.demo.Demo.main(arguments);
            return "free";
          });
        }
      }
      """;

  private record Usage(long heap, int threads, long descriptors) {}

  @RegisterExtension final Sandbox box = new Sandbox();
  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final AtomicBoolean over = new AtomicBoolean();
  private MBeanServerConnection server;
  private final ReadWriteLock requestsPause = new ReentrantReadWriteLock(true);
  private volatile URI url;
  private int round;

  @Test
  @SuppressWarnings("BanJNDI") // The address is that of the JVM which this test started.
  void noRequestFailsOrSeesATornValueAndNothingGrows() throws Exception {
    save(3);
    Jvm demo =
        box.use(List.of(Sandbox.ROOT.resolve("demo-app/target/demo.jar")))
            .compile(Repl.SOURCE, HeapFiller.SOURCE, LAUNCHER)
            .start("debounce=20ms", "-Xmx128m", "-Dadmin:token=soak", "Launcher");
    demo.awaitLine("listens on");
    url = latestUrl(demo);
    VirtualMachine attached = VirtualMachine.attach("" + demo.pid());
    ExecutorService clients = Executors.newFixedThreadPool(2);
    try (JMXConnector jmx =
        JMXConnectorFactory.connect(new JMXServiceURL(attached.startLocalManagementAgent()))) {
      server = jmx.getMBeanServerConnection();
      Jvm.await().until(() -> server.isRegistered(config()));
      List<CompletableFuture<Long>> load =
          Stream.generate(() -> CompletableFuture.supplyAsync(this::load, clients))
              .limit(2)
              .toList();

      churnFor(LENGTH.dividedBy(10), load);
      changeWithFullHeap(demo);
      churnFor(LENGTH.dividedBy(10), load);
      Usage early = usage();
      churnFor(LENGTH.multipliedBy(4).dividedBy(5), load);
      Usage late = usage();
      over.set(true);

      long requests = load.stream().mapToLong(CompletableFuture::join).sum();
      System.out.printf(
          "%d requests, %d rounds of changes; after a fifth %s; at the end %s%n",
          requests, round, early, late);
      assertThat(requests).isPositive();
      assertThat(late.heap).isLessThan(early.heap + 2_000_000);
      // The thread for listeners, and those of RMI, come and go with their connections.
      assertThat(late.threads).isLessThanOrEqualTo(early.threads + 2);
      assertThat(late.descriptors).isLessThanOrEqualTo(early.descriptors + 4);
      assertThat(demo.stderr()).doesNotContain("internal error", "\tat ");
    } finally {
      over.set(true);
      clients.shutdown();
      attached.detach();
    }
  }

  private static URI latestUrl(Jvm demo) {
    return URI.create(demo.stdout().replaceFirst("(?s).*listens on (\\S+).*", "$1"));
  }

  /** An edit is saved and an override runs out while nothing can be allocated. */
  private void changeWithFullHeap(Jvm demo) throws Exception {
    requestsPause.writeLock().lock();
    try {
      call("setFor", "brief", "x", "1s");

      long millis = Math.max(1500, LENGTH.toMillis() / 60);
      CompletableFuture<String> spell =
          CompletableFuture.supplyAsync(() -> demo.ask("fill " + millis));
      Jvm.await()
          .until(() -> spell.isDone() || box.folder.resolve("noise.log").toFile().length() > 1);
      save(1);
      assertThat(spell.join()).isEqualTo("free");
      url = latestUrl(demo);
    } finally {
      requestsPause.writeLock().unlock();
    }
    Jvm.await().until(() -> lowLimit() == 1);
    Jvm.await().until(() -> call("explain", "brief").toString().contains("is not set"));
    Jvm.await().until(() -> server.getAttribute(config(), "Healthy").equals(true));
  }

  private long load() {
    long requests = 0;
    for (; !over.get(); requests++) {
      requestsPause.readLock().lock();
      try {
        lowLimit();
      } finally {
        requestsPause.readLock().unlock();
      }
    }
    return requests;
  }

  /** Every version of the limits has one span, so a mix of two versions shows. */
  private int lowLimit() {
    HttpRequest request = HttpRequest.newBuilder(url).timeout(Duration.ofMinutes(1)).build();
    HttpResponse<String> response =
        http.sendAsync(request, HttpResponse.BodyHandlers.ofString()).join();
    Matcher limits = LIMITS.matcher(response.body());
    assertThat(response.statusCode()).isEqualTo(200);
    assertThat(limits.find()).isTrue();
    int low = Integer.parseInt(limits.group(1));
    assertThat(Integer.parseInt(limits.group(2))).isEqualTo(low + SPAN);
    return low;
  }

  private void churnFor(Duration time, List<CompletableFuture<Long>> load) throws Exception {
    long end = System.nanoTime() + time.toNanos();
    do {
      int n = 2 * ++round;
      save(n);
      Jvm.await().until(() -> lowLimit() == n);
      box.write(
          "appsettings.json",
          round % 2 == 0 ? "{\"limits\": " : "{\"limits\": {\"minItems\": 9, \"maxItems\": 1}}");
      Jvm.await().until(() -> server.getAttribute(config(), "Healthy").equals(false));

      call(
          "setAll",
          "{\"limits:minItems\": " + (n + 1) + ", \"limits:maxItems\": " + (n + 1 + SPAN) + "}");
      assertThat(lowLimit()).isEqualTo(n + 1);
      assertThatThrownBy(() -> call("set", "limits:maxItems", "1"))
          .hasMessageContaining("must not be above");
      save(FAR + n);
      Jvm.await()
          .until(
              () -> call("explain", "limits:minItems").toString().contains(" " + (FAR + n) + " "));
      call("clear", "limits");
      assertThat(server.getAttribute(config(), "Healthy")).isEqualTo(true);
      call("setFor", "temporary" + round + ":key", "x", "50ms");
      call("setFor", "Logging:LogLevel:soak.logger" + round % 20, "DEBUG", "50ms");
      readEverything();
      load.stream().filter(CompletableFuture::isDone).forEach(CompletableFuture::join);
    } while (System.nanoTime() - end < 0);
  }

  private void save(int low) {
    box.write(
        "appsettings.json",
        "{\"server\": {\"port\": 0}, \"limits\": {\"minItems\": %d, \"maxItems\": %d}}"
            .formatted(low, low + SPAN));
  }

  private void readEverything() throws Exception {
    for (ObjectName name : List.of(config(), new ObjectName("dev.lamina:type=Logging"))) {
      for (MBeanAttributeInfo attribute : server.getMBeanInfo(name).getAttributes()) {
        assertThat(server.getAttribute(name, attribute.getName())).isNotNull();
      }
    }
  }

  private Object call(String operation, String... arguments) throws Exception {
    String[] types =
        Collections.nCopies(arguments.length, String.class.getName()).toArray(String[]::new);
    return server.invoke(config(), operation, arguments, types);
  }

  private static ObjectName config() throws Exception {
    return new ObjectName("dev.lamina:type=Config");
  }

  private Usage usage() throws Exception {
    MemoryMXBean memory = ManagementFactory.getPlatformMXBean(server, MemoryMXBean.class);
    memory.gc();
    // What the collection left, and not what requests have allocated since.
    long heap =
        ManagementFactory.getPlatformMXBeans(server, MemoryPoolMXBean.class).stream()
            .map(MemoryPoolMXBean::getCollectionUsage)
            .mapToLong(left -> left == null ? 0 : left.getUsed())
            .sum();
    return new Usage(
        heap,
        (int) server.getAttribute(new ObjectName("java.lang:type=Threading"), "ThreadCount"),
        (long)
            server.getAttribute(
                new ObjectName("java.lang:type=OperatingSystem"), "OpenFileDescriptorCount"));
  }
}
