package dev.lamina.benchmarks.apps;

import com.sun.management.ThreadMXBean;
import dev.lamina.Config;
import dev.lamina.Default;
import dev.lamina.Lamina;
import dev.lamina.Secret;
import dev.lamina.TypeOf;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/**
 * Takes a kind of work and the size of its setting, and prints the work's median time in
 * microseconds and the bytes that it allocates.
 */
public final class GrowingApp {
  /** Something whose cost might grow faster than it should. */
  public enum Work {
    LIST_OF_MAPS("Binding a List<Map>", 300),
    BESIDE_PLACEHOLDERS("An override beside placeholders", 2000),
    BESIDE_OVERRIDES("An override beside others", 900),
    AFTER_TYPED_READS("A typed read after those of other keys", 10_000);

    public final String label;
    public final int smallSize;

    Work(String label, int smallSize) {
      this.label = label;
      this.smallSize = smallSize;
    }
  }

  record Tenant(@Default("x") String name, @Secret @Default("") String account) {}

  private static final long NANOS_OF_A_ROUND = 700_000_000L;
  private static int counter;

  private GrowingApp() {}

  public static void main(String[] arguments) {
    Runnable work = prepare(Work.valueOf(arguments[0]), Integer.parseInt(arguments[1]));
    double unused = medianMicros(work);
    double micros = medianMicros(work);
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    for (int n = 0; n < 10; n++) {
      work.run();
    }
    System.out.println(micros + " " + (threads.getCurrentThreadAllocatedBytes() - before) / 10);
  }

  private static Runnable prepare(Work work, int size) {
    Config config = Lamina.config();
    Runnable read = () -> config.get("tenants:t" + counter++, Tenant.class);
    for (int n = 0; n < size; n++) {
      if (work == Work.BESIDE_OVERRIDES) {
        config.overrides().set("flags:k" + n, "on");
      } else if (work == Work.AFTER_TYPED_READS) {
        read.run();
      }
    }
    return switch (work) {
      case LIST_OF_MAPS -> () -> config.get("items", new TypeOf<List<Map<String, String>>>() {});
      case BESIDE_PLACEHOLDERS, BESIDE_OVERRIDES ->
          () -> config.overrides().set("flags:one", "v" + counter++);
      case AFTER_TYPED_READS -> read;
    };
  }

  private static double medianMicros(Runnable work) {
    List<Long> nanos = new ArrayList<>();
    for (long end = System.nanoTime() + NANOS_OF_A_ROUND; System.nanoTime() < end; ) {
      long start = System.nanoTime();
      work.run();
      nanos.add(System.nanoTime() - start);
    }
    Collections.sort(nanos);
    return nanos.get(nanos.size() / 2) / 1e3;
  }
}
