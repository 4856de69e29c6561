package dev.lamina.benchmarks;

import dev.lamina.benchmarks.apps.AnnotatedApp;
import dev.lamina.benchmarks.apps.BindingPeer;
import dev.lamina.benchmarks.apps.BindingPeerApp;
import dev.lamina.benchmarks.apps.Peer;
import dev.lamina.benchmarks.apps.PeerApp;
import dev.lamina.benchmarks.apps.SmallApp;
import dev.lamina.benchmarks.apps.boot.BootApp;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.jar.JarFile;

/** Whole processes, started in turns so that a drifting machine treats all alike. */
final class StartUp {
  static final String SPRING_JARS =
      "springframework|logback|slf4j|logging|micrometer|jakarta|/yaml/";

  private static final String IDLE = "idle agent";

  /** A JVM, and what it prints if it has really read its settings. */
  private record Subject(ProcessBuilder jvm, String prints) {}

  private StartUp() {}

  static void small(Bench bench) throws IOException, InterruptedException {
    Path data = bench.data(200);
    Map<String, Subject> subjects = new LinkedHashMap<>();
    subjects.put(IDLE, new Subject(bench.jvm(data, bench.idle, "^$", SmallApp.class), "0"));
    subjects.put(
        "Lamina", new Subject(bench.jvm(data, bench.lamina, "^$", SmallApp.class), "8080"));
    subjects.put(
        "Lamina, with @Default",
        new Subject(bench.jvm(data, bench.lamina, "^$", AnnotatedApp.class), "8080"));
    subjects.put("no agent", new Subject(bench.jvm(data, "", "^$", SmallApp.class), "0"));
    for (Peer peer : Peer.values()) {
      ProcessBuilder jvm = bench.jvm(data, "", peer.jars(), PeerApp.class, peer.name());
      subjects.put(peer + ", one value", new Subject(jvm, "8080"));
    }
    for (BindingPeer peer : BindingPeer.values()) {
      ProcessBuilder jvm = bench.jvm(data, "", peer.jars(), BindingPeerApp.class, peer.name());
      subjects.put(peer + ", binding", new Subject(jvm, "8080"));
    }
    // Ratios drift from one series to the next, so Lamina and the peers take the same turns.
    measure(bench, "Start-up, 200 keys", subjects, 151);
  }

  /** The small app with Spring's jars beside it, all of which {@code check=start} has to search. */
  static void check(Bench bench) throws IOException, InterruptedException {
    Path data = bench.data(200);
    Map<String, Subject> subjects = new LinkedHashMap<>();
    subjects.put(IDLE, new Subject(bench.jvm(data, bench.idle, SPRING_JARS, SmallApp.class), "0"));
    subjects.put(
        "Lamina", new Subject(bench.jvm(data, bench.lamina, SPRING_JARS, SmallApp.class), "8080"));
    String checking = bench.lamina + "=check=start";
    subjects.put(
        "check=start, the app alone",
        new Subject(bench.jvm(data, checking, "^$", SmallApp.class), "8080"));
    subjects.put(
        "check=start, with the jars",
        new Subject(bench.jvm(data, checking, SPRING_JARS, SmallApp.class), "8080"));
    long classes = 0;
    for (String jar : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      if (jar.matches(".*(" + SPRING_JARS + ").*\\.jar")) {
        try (JarFile file = new JarFile(jar)) {
          classes += file.stream().filter(entry -> entry.getName().endsWith(".class")).count();
        }
      }
    }
    measure(bench, "Start-up beside " + classes + " classes", subjects, 21);
  }

  static void spring(Bench bench) throws IOException, InterruptedException {
    Path data = bench.data(200);

    Map<String, Subject> subjects = new LinkedHashMap<>();
    subjects.put(IDLE, new Subject(bench.jvm(data, bench.idle, SPRING_JARS, BootApp.class), "0"));
    subjects.put(
        "Lamina", new Subject(bench.jvm(data, bench.lamina, SPRING_JARS, BootApp.class), "8080"));
    subjects.put("no agent", new Subject(bench.jvm(data, "", SPRING_JARS, BootApp.class), "0"));
    // One start differs from the next by as much as Lamina adds.
    measure(bench, "Start-up, Spring Boot", subjects, 151);
  }

  private static void measure(Bench bench, String measure, Map<String, Subject> subjects, int runs)
      throws IOException, InterruptedException {
    Map<String, double[]> millis = new LinkedHashMap<>();
    for (int run = -1; run < runs; run++) {
      for (Map.Entry<String, Subject> subject : subjects.entrySet()) {
        long start = System.nanoTime();
        String printed = bench.output(subject.getValue().jvm);
        millis.computeIfAbsent(subject.getKey(), name -> new double[runs])[Math.max(run, 0)] =
            (System.nanoTime() - start) / 1e6;
        if (!printed.equals(subject.getValue().prints)) {
          throw new IllegalStateException(subject.getKey() + " printed " + printed);
        }
      }
    }
    double[] idle = millis.getOrDefault(IDLE, new double[0]);
    millis.forEach(
        (name, times) -> {
          double[] ratios = new double[runs];
          for (int run = 0; run < runs; run++) {
            ratios[run] = times[run] / idle[run];
          }
          Bench.row(
              measure,
              name,
              "%.0f ms, %.3f× (%s)",
              Bench.median(times),
              Bench.median(ratios),
              Bench.intervalOfMedian(ratios));
        });
  }
}
