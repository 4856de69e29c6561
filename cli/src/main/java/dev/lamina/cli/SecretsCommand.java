package dev.lamina.cli;

import dev.lamina.ConfigException;
import dev.lamina.jmx.report.Failure;
import dev.lamina.runtime.internal.check.App;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.secrets.Credentials;
import dev.lamina.runtime.internal.source.UserSecrets;
import dev.lamina.runtime.internal.text.SafeText;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "secrets",
    header = "Keep a developer's secrets outside the project.",
    description =
        "They are stored unencrypted in your home folder, with mode 0600, under the project's Lamina:SecretsId. The agent reads them in the Development environment only.",
    footerHeading = "%nExamples:%n",
    footer = {"  lamina secrets init", "  lamina secrets set db:password", "  lamina secrets list"},
    subcommands = {
      SecretsCommand.Init.class,
      SecretsCommand.Put.class,
      SecretsCommand.Show.class,
      SecretsCommand.Remove.class,
      SecretsCommand.Clear.class
    })
final class SecretsCommand {
  /** What {@code --json} prints: the file, and the secrets that were listed, stored or removed. */
  record Result(String file, List<Entry> secrets) {}

  /** The value is masked unless it is to be revealed. */
  record Entry(String key, String value) {}

  private SecretsCommand() {}

  private static Result resultOf(SecretsFile file, String... keys) {
    return new Result(
        file.path().toString(),
        Stream.of(keys).map(key -> new Entry(key, Credentials.MASK)).toList());
  }

  abstract static class Action extends Subcommand implements AgentFlags.Accepted {
    @Mixin final AppFlag app = new AppFlag();

    record Project(Path folder, @Nullable String id) {}

    /** Goes on after a broken file, since that may be the secrets file that is to be cleared. */
    final Project project() throws IOException {
      try (App settings = app.open();
          Engine engine =
              Engine.start(
                  LocalSetup.of(this, settings, List.of(), "Development", unused -> {})
                      .tolerant())) {
        String id = engine.snapshot().text(UserSecrets.ID_KEY);
        if (id == null && !engine.isHealthy()) {
          throw new ConfigException(engine.problems());
        }
        return new Project(engine.options().directory(), id);
      }
    }

    final SecretsFile file() throws IOException {
      String id = project().id();
      if (id == null) {
        throw new IOException(
            UserSecrets.ID_KEY + " is not set; run `lamina secrets init` in the project's folder");
      }
      return new SecretsFile(id, invocation.process());
    }
  }

  @Command(
      name = "init",
      header = "Give the project a Lamina:SecretsId in appsettings.json.",
      footer = "  lamina secrets init")
  static final class Init extends Action {
    @Override
    public Integer call() throws IOException {
      Project project = project();
      String id = project.id();
      if (id == null) {
        id = UUID.randomUUID().toString();
        Path settings = project.folder().resolve("appsettings.json");
        SecretsId.add(settings, id);
        print("Added " + UserSecrets.ID_KEY + " to " + settings);
      }
      SecretsFile file = new SecretsFile(id, invocation.process());
      tell(resultOf(file), "The project's secrets are kept in " + file.path());
      return OK;
    }
  }

  @Command(
      name = "set",
      header = "Store a secret.",
      footer = {"  lamina secrets set db:password", "  lamina secrets set tls:key < key.pem"})
  static final class Put extends Action {
    @Parameters(index = "0", paramLabel = "KEY", description = "The key.")
    String key = "";

    @Parameters(
        index = "1",
        arity = "0..1",
        paramLabel = "VALUE",
        description = "Leave it out to type it unseen, or to pipe it in.")
    @Nullable String value;

    @Override
    public Integer call() throws IOException {
      if (key.isBlank()) {
        throw badUsage("the key is empty; give one such as db:password");
      }
      SecretsFile file = file();
      Map<Key, String> secrets = file.read();
      secrets.put(
          Key.of(key.strip()), value != null ? value : Terminal.readValue(key, invocation.in()));
      file.write(secrets);
      tell(resultOf(file, key), SafeText.line("Stored " + key));
      return OK;
    }
  }

  @Command(
      name = "list",
      header = "List the stored secrets.",
      footer = "  lamina secrets list --reveal")
  static final class Show extends Action {
    @CommandLine.Option(names = "--reveal", description = "Show the values too.")
    boolean reveal;

    @Override
    public Integer call() throws IOException {
      SecretsFile file = file();
      List<Entry> entries = new ArrayList<>();
      file.read()
          .forEach(
              (key, value) ->
                  entries.add(new Entry(key.toString(), reveal ? value : Credentials.MASK)));
      tell(
          new Result(file.path().toString(), entries),
          entries.stream()
              .map(one -> SafeText.line(one.key + " = " + one.value))
              .collect(Collectors.joining("\n")));
      return OK;
    }
  }

  @Command(
      name = "remove",
      header = "Remove a secret.",
      footer = "  lamina secrets remove db:password")
  static final class Remove extends Action {
    @Parameters(paramLabel = "KEY", description = "The key, in any spelling.")
    String key = "";

    @Override
    public Integer call() throws IOException {
      SecretsFile file = file();
      Map<Key, String> secrets = file.read();
      if (secrets.remove(Key.of(key.strip())) == null) {
        throw new Failure.Thrown(
            Failure.Kind.NOT_SET, SafeText.line(key) + " is not stored; see `lamina secrets list`");
      }
      file.write(secrets);
      tell(resultOf(file, key), SafeText.line("Removed " + key));
      return OK;
    }
  }

  @Command(
      name = "clear",
      header = "Remove all of the project's secrets.",
      footer = "  lamina secrets clear")
  static final class Clear extends Action {
    @Override
    public Integer call() throws IOException {
      SecretsFile file = file();
      file.write(Map.of());
      tell(resultOf(file), "Removed all secrets");
      return OK;
    }
  }
}
