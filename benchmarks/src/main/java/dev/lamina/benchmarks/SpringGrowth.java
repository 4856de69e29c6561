package dev.lamina.benchmarks;

import dev.lamina.benchmarks.apps.beans.ManyValuesApp;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** What an operator's work costs in a Boot app with 500 {@code @Value} fields, and with 5,000. */
final class SpringGrowth {
  private static final List<String> WORK =
      List.of("A set", "A look at all keys and at one", "A log level");

  private SpringGrowth() {}

  static void run(Bench bench) throws IOException, InterruptedException {
    double[] small = measure(bench, 500);
    double[] large = measure(bench, 5000);
    for (int i = 0; i < WORK.size(); i++) {
      Bench.row(
          WORK.get(i),
          "500 and 5,000 fields",
          "%.1f ms, then %.1f ms (the first time %.0f ms); %.1f MB, then %.2f×",
          small[3 * i + 1],
          large[3 * i + 1],
          large[3 * i],
          small[3 * i + 2],
          large[3 * i + 2] / small[3 * i + 2]);
    }
  }

  private static double[] measure(Bench bench, int fields)
      throws IOException, InterruptedException {
    Path folder = bench.folder("values-" + fields);
    Files.write(
        folder.resolve("application.properties"),
        IntStream.range(0, fields).mapToObj(i -> "many.key" + i + "=" + i).toList());
    StringBuilder source = new StringBuilder("package many; public class Values {");
    String members =
        "@org.springframework.beans.factory.annotation.Value(\"${many.keyN}\") int keyN; public int twiceN() { return 2 * keyN; }\n";
    IntStream.range(0, fields).forEach(i -> source.append(members.replace("N", "" + i)));
    Path file = Files.writeString(folder.resolve("Values.java"), source + "}");
    String classes = Files.createDirectories(folder.resolve("classes")).toAbsolutePath().toString();
    String[] arguments = {
      "-proc:none", "-d", classes, "-cp", System.getProperty("java.class.path"), file.toString()
    };
    if (ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments) != 0) {
      throw new IllegalStateException(file + " does not compile");
    }
    ProcessBuilder jvm =
        bench.jvm(
            folder,
            Bench.TOUCHED_HEAP + bench.lamina + "=jmx=eager",
            StartUp.SPRING_JARS,
            ManyValuesApp.class);
    int classPath = jvm.command().indexOf("-cp") + 1;
    jvm.command().set(classPath, classes + File.pathSeparator + jvm.command().get(classPath));
    return Stream.of(bench.output(jvm).split(" ", -1)).mapToDouble(Double::parseDouble).toArray();
  }
}
