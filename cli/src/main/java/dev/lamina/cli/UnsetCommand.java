package dev.lamina.cli;

import dev.lamina.jmx.report.Failure;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.notify.AuditLines;
import dev.lamina.runtime.internal.notify.HistoryEntry;
import dev.lamina.runtime.internal.override.ChangeRequest;
import dev.lamina.runtime.internal.secrets.Credentials;
import dev.lamina.runtime.internal.secrets.SecretNames;
import dev.lamina.runtime.internal.state.AuditFile;
import dev.lamina.runtime.internal.state.OverrideFile;
import dev.lamina.runtime.internal.state.SavedOverride;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.SafeText;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "unset",
    header = "Remove the overrides of a key.",
    description =
        "In a running JVM it removes both the runtime and the persisted one. While the app is down, --state removes the persisted one from its folder.",
    footer = {
      "  lamina unset db:pool:maxSize --pid 4711",
      "  lamina unset db:pool:maxSize --state /var/lib/shop"
    })
final class UnsetCommand extends ChangeCommand {
  @Parameters(paramLabel = "KEY", description = "The key, in any spelling.")
  String key = "";

  @CommandLine.Option(
      names = "--state",
      paramLabel = "DIR",
      description = "The state folder of an app that is not running.")
  @Nullable Path state;

  @Override
  public Integer call() throws IOException {
    if (state == null) {
      return change(ChangeRequest.unset(key));
    } else if (jvmFlags.isGiven()) {
      throw badUsage("--state is for an app that is down; give it or a running JVM, not both");
    }
    OverrideFile file = new OverrideFile(state, null);
    Key exact = Key.of(key.strip());
    // Without the key file a secret is only named in a warning, but it can still be removed.
    List<Fault> encrypted = new ArrayList<>();
    List<SavedOverride> plain = file.load(encrypted);
    if (Stream.concat(plain.stream().map(SavedOverride::key), encrypted.stream().map(Fault::key))
        .map(Key::of)
        .noneMatch(exact::equals)) {
      throw new Failure.Thrown(
          Failure.Kind.NOT_SET, SafeText.line(key + " is not persisted in " + file.name()));
    }
    if (!isDryRun) {
      file.update(List.of(), List.of(exact));
      record(
          new AuditFile(state),
          exact,
          plain.stream()
              .filter(one -> Key.of(one.key()).equals(exact))
              .findFirst()
              .map(UnsetCommand::shown)
              .orElse(Credentials.MASK));
    }
    tell(
        new Removal(key, file.name(), isDryRun),
        SafeText.line(
            (isDryRun ? "A dry run: it would remove " : "Removed ")
                + key
                + " from "
                + file.name()));
    return OK;
  }

  /** What {@code --json} says of a state folder. */
  record Removal(String key, String file, boolean isDryRun) {}

  /** Lamina stores in the clear only what it did not take for a secret. */
  private static String shown(SavedOverride saved) {
    return SecretNames.isSecret(Key.of(saved.key()).names(), saved.value())
        ? Credentials.MASK
        : SafeText.brief(Credentials.maskInValue(saved.value()));
  }

  private void record(AuditFile audit, Key removed, String old) {
    try {
      audit.append(
          last ->
              Stream.of(
                  AuditLines.jsonOf(
                      new HistoryEntry(
                          last + 1,
                          Instant.ofEpochMilli(System.currentTimeMillis()),
                          0,
                          ChangeRequest.Action.UNSET.toString(),
                          System.getProperty("user.name"),
                          "command line",
                          removed.toString(),
                          old,
                          null,
                          SafeText.brief(Credentials.maskInside(reason.text.strip())),
                          null,
                          "in the state folder",
                          ProcessHandle.current().pid(),
                          1,
                          false,
                          new HistoryEntry.Persisted(old, null)))));
    } catch (IOException e) {
      warn("lamina: warning: the audit file lacks this change: " + e.getMessage());
    }
  }
}
