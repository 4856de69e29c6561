package dev.lamina.benchmarks.apps.beans;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.management.JMException;
import javax.management.ObjectName;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;

/**
 * A Boot app with the generated bean {@code Values}, and its operator. For a change, a look and a
 * log level it prints the first milliseconds, the median milliseconds, and the median megabytes.
 */
@SpringBootApplication
@SuppressWarnings("PrivateConstructorForUtilityClass") // Spring creates one.
public class ManyValuesApp {
  private static final int RUNS = 15;

  private interface Work {
    void run(int turn) throws JMException;
  }

  public static void main(String[] arguments) throws ReflectiveOperationException, JMException {
    Class<?>[] sources = {ManyValuesApp.class, Class.forName("many.Values")};
    try (ConfigurableApplicationContext unused = SpringApplication.run(sources, arguments)) {
      List<String> results = new ArrayList<>();
      results.add(
          measure(turn -> require("applied", call("Config", "set", "many.key7", "" + turn))));
      results.add(
          measure(
              turn ->
                  require(
                      "key7",
                      call("Config", "showUnread", "", "")
                          + call("Config", "explain", "many.key7"))));
      results.add(
          measure(
              turn ->
                  require(
                      "applied",
                      call(
                          "Logging",
                          "setLevel",
                          "org.springframework",
                          turn % 2 == 0 ? "WARN" : "INFO"))));
      System.out.println(String.join(" ", results));
    }
  }

  private static String call(String bean, String operation, String... arguments)
      throws JMException {
    String[] signature = new String[arguments.length];
    Arrays.fill(signature, String.class.getName());
    ObjectName name = new ObjectName("dev.lamina:type=" + bean);
    return (String)
        ManagementFactory.getPlatformMBeanServer().invoke(name, operation, arguments, signature);
  }

  private static void require(String part, String answer) {
    if (!answer.contains(part)) {
      throw new IllegalStateException(answer);
    }
  }

  private static String measure(Work work) throws JMException {
    double[] millis = new double[RUNS];
    double[] megabytes = new double[RUNS];
    for (int turn = 0; turn < RUNS; turn++) {
      Map<Long, Long> before = allocations();
      long start = System.nanoTime();
      work.run(turn);
      millis[turn] = (System.nanoTime() - start) / 1e6;
      for (Map.Entry<Long, Long> thread : allocations().entrySet()) {
        megabytes[turn] += (thread.getValue() - before.getOrDefault(thread.getKey(), 0L)) / 1e6;
      }
    }
    double first = millis[0];
    Arrays.sort(millis);
    Arrays.sort(megabytes);
    return first + " " + millis[RUNS / 2] + " " + megabytes[RUNS / 2];
  }

  /** Lamina does part of the work on threads of its own. */
  private static Map<Long, Long> allocations() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    Map<Long, Long> bytes = new HashMap<>();
    for (long id : threads.getAllThreadIds()) {
      bytes.put(id, threads.getThreadAllocatedBytes(id));
    }
    return bytes;
  }
}
