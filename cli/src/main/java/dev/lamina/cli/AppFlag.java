package dev.lamina.cli;

import dev.lamina.runtime.internal.check.App;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine;

/** {@code --app}. */
final class AppFlag {
  @CommandLine.Option(
      names = "--app",
      paramLabel = "JAR",
      description =
          "The app's jar, Spring Boot jar or folder of classes. Repeat it, or give a class path, to add libraries.")
  private final List<String> entries = new ArrayList<>();

  boolean isGiven() {
    return !entries.isEmpty();
  }

  /** Opens the app, or one without classes if there is none. */
  App open() throws IOException {
    List<Path> roots = new ArrayList<>();
    for (String entry :
        entries.stream().flatMap(path -> Stream.of(path.split(File.pathSeparator))).toList()) {
      if (entry.endsWith("*")) {
        try (Stream<Path> files = Files.list(Path.of(entry.substring(0, entry.length() - 1)))) {
          files.filter(file -> file.toString().endsWith(".jar")).sorted().forEach(roots::add);
        }
      } else {
        roots.add(Path.of(entry));
      }
    }
    return App.open(roots);
  }

  /** Opens an app that the command can't do without. */
  App require(Subcommand command) throws IOException {
    if (!isGiven()) {
      throw command.badUsage("--app is missing; name the app's jar");
    }
    App app = open();
    app.unreadable().forEach(fault -> command.warn(fault.toString()));
    if (app.settings().isEmpty()) {
      app.close();
      throw new IOException("the app has no @Setting field that can be read");
    }
    return app;
  }
}
