package dev.lamina.smoke.guest;

import dev.lamina.smoke.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The sets of Maven artifacts that this module's pom copies. */
public final class Libraries {
  private static final Path FOLDER = Sandbox.ROOT.resolve("smoke-tests/target/libraries");

  private Libraries() {}

  public static List<Path> of(String... sets) {
    List<Path> jars = new ArrayList<>();
    for (String set : sets) {
      jars.addAll(
          Sandbox.io(
              () -> {
                try (Stream<Path> files = Files.list(FOLDER.resolve(set))) {
                  return files.sorted().toList();
                }
              }));
    }
    return jars;
  }

  static Path jar(String set, String start) {
    return of(set).stream()
        .filter(jar -> jar.getFileName().toString().startsWith(start))
        .findFirst()
        .orElseThrow();
  }

  public static void copy(List<Path> jars, Path folder) {
    for (Path jar : jars) {
      Sandbox.io(() -> Files.copy(jar, Files.createDirectories(folder).resolve(jar.getFileName())));
    }
  }

  static Path api() throws IOException {
    try (Stream<Path> files = Files.list(Sandbox.ROOT.resolve("config-api/target"))) {
      return files
          .filter(
              file ->
                  file.getFileName()
                      .toString()
                      .matches("lamina-config-api-[\\d.]+(-SNAPSHOT)?\\.jar"))
          .findFirst()
          .orElseThrow();
    }
  }
}
