package dev.lamina.cli;

import dev.lamina.cli.app.StarterFile;
import dev.lamina.runtime.internal.check.App;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "init",
    header = "Write a starter file for an app.",
    description =
        "Writes every key of the app's @Setting fields with its default. Secrets are left blank. A key that is required, or whose default the app computes, is null. No file is ever overwritten.",
    footer = {"  lamina init --app shop.jar", "  lamina init --app shop.jar --output -"})
final class InitCommand extends Subcommand {
  @Mixin final AppFlag app = new AppFlag();

  @CommandLine.Option(names = "--dir", paramLabel = "DIR", description = "The folder to write in.")
  Path folder = Path.of("");

  @CommandLine.Option(
      names = "--output",
      paramLabel = "FILE",
      description = "The file, or - for stdout (default: appsettings.json).")
  String output = "appsettings.json";

  @Override
  public Integer call() throws IOException {
    try (App settings = app.require(this)) {
      StarterFile starter = new StarterFile(settings);
      if (output.equals("-")) {
        tell(new Result(null, starter.json(), starter.notes()), starter.json());
      } else {
        Path file = folder.resolve(output);
        write(file, starter.json());
        tell(new Result(file.toString(), starter.json(), starter.notes()), "Wrote " + file);
      }
      starter.notes().forEach(this::warn);
      return OK;
    }
  }

  private static void write(Path file, String json) throws IOException {
    if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
      throw new IOException(
          file
              + " exists, and is left as it is; name another with --output, or print with --output -");
    }
    Files.createDirectories(file.toAbsolutePath().resolveSibling(""));
    Files.writeString(file, json + "\n", StandardOpenOption.CREATE_NEW);
  }

  /** What {@code --json} prints. The file is null if none was written. */
  record Result(@Nullable String file, String content, List<String> notes) {}
}
