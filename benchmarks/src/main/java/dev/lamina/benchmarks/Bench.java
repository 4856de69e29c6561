package dev.lamina.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lamina.benchmarks.apps.IdleAgent;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;

/** What all measurements share: the data, the two agents, a way to start JVMs, and the table. */
final class Bench {
  /** Larger data makes the heap grow, and the first touch of new pages would be measured. */
  static final String TOUCHED_HEAP = "-Xms256m -Xmx256m -XX:+AlwaysPreTouch ";

  final String lamina;

  /** An agent that adds a transformer and does nothing: what any agent costs. */
  final String idle;

  private final Path jar;
  private final Path work;

  Bench(Path jar, Path work) throws IOException {
    this.jar = jar.toRealPath();
    this.work = Files.createDirectories(work);
    lamina = "-javaagent:" + jar.toRealPath();
    idle = "-javaagent:" + idleAgent(work.resolve("idle.jar"));
  }

  private static Path idleAgent(Path jar) throws IOException {
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().putValue("Manifest-Version", "1.0");
    manifest.getMainAttributes().putValue("Premain-Class", IdleAgent.class.getName());
    String entry = IdleAgent.class.getName().replace('.', '/') + ".class";
    try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar), manifest);
        InputStream in = Objects.requireNonNull(IdleAgent.class.getResourceAsStream("/" + entry))) {
      out.putNextEntry(new JarEntry(entry));
      in.transferTo(out);
    }
    return jar;
  }

  Path folder(String name) throws IOException {
    return Files.createDirectories(work.resolve(name));
  }

  /** Returns a folder with fresh data of so many keys. */
  Path data(int keys) throws IOException {
    return Data.write(work.resolve("keys-" + keys), keys);
  }

  /** Prepares a JVM that has this module's classes, and only the jars whose paths match. */
  ProcessBuilder jvm(Path folder, String flags, String jars, Class<?> main, String... arguments) {
    String classPath =
        Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
            .filter(entry -> entry.endsWith("classes") || entry.matches(".*(" + jars + ").*"))
            .collect(Collectors.joining(File.pathSeparator));
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(flags.isEmpty() ? List.of() : List.of(flags.split(" (?=-)", -1)));
    command.addAll(List.of("-cp", classPath, main.getName()));
    command.addAll(List.of(arguments));
    return new ProcessBuilder(command)
        .directory(folder.toFile())
        .redirectError(work.resolve("stderr.txt").toFile());
  }

  /** Prepares Lamina's command line. */
  ProcessBuilder command(Path folder, String... words) {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-jar",
                jar.toString()));
    command.addAll(List.of(words));
    return new ProcessBuilder(command)
        .directory(folder.toFile())
        .redirectError(work.resolve("stderr.txt").toFile());
  }

  /** Runs a JVM to its end, and returns the last line that it printed. */
  String output(ProcessBuilder jvm) throws IOException, InterruptedException {
    Process process = jvm.start();
    String text = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
    if (process.waitFor() != 0) {
      throw new IllegalStateException(jvm.command() + " failed; see stderr.txt in " + work);
    }
    return text.substring(text.lastIndexOf('\n') + 1);
  }

  static double median(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    return sorted[sorted.length / 2];
  }

  /** Returns the range that holds the true median 95 times in 100, whatever the distribution. */
  static String intervalOfMedian(double[] values) {
    double[] sorted = values.clone();
    Arrays.sort(sorted);
    int middle = sorted.length / 2;
    // The number of values below the true median is binomial, with this much to either side.
    int reach = Math.min(middle, (int) Math.ceil(0.98 * Math.sqrt(sorted.length)));
    return String.format(Locale.ROOT, "%.3f–%.3f", sorted[middle - reach], sorted[middle + reach]);
  }

  @SuppressWarnings("AnnotateFormatMethod")
  static void row(String measure, String subject, String format, Object... values) {
    System.out.println(
        "| "
            + measure
            + " | "
            + subject
            + " | "
            + String.format(Locale.ROOT, format, values)
            + " |");
  }
}
