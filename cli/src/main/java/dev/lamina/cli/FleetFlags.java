package dev.lamina.cli;

import dev.lamina.cli.fleet.Fleet;
import dev.lamina.cli.fleet.Selection;
import dev.lamina.jmx.report.Failure;
import dev.lamina.runtime.internal.check.App;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.store.etcd.Etcd;
import dev.lamina.spi.SourceContext;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** The flags that name a fleet, and some of its members. */
final class FleetFlags {
  @CommandLine.Option(
      names = "--fleet",
      paramLabel = "URL",
      description =
          "The JVMs that were started with this fleet option, such as etcd://HOST:2379/lamina/shop/. The login and TLS settings are the keys below Lamina:Etcd, from variables or local files.")
  private @Nullable String location;

  @CommandLine.Option(
      names = "--member",
      paramLabel = "NAME",
      description = "Only this member of the fleet, or those on this host. It can be repeated.")
  private final List<String> names = new ArrayList<>();

  boolean isGiven() {
    return location != null || !names.isEmpty();
  }

  boolean namesMembers() {
    return !names.isEmpty();
  }

  /** Reads who the members are. The caller closes their fleet. */
  Selection open(Subcommand command) throws IOException {
    if (location == null) {
      throw command.badUsage("--member goes with --fleet");
    }
    String complaint = Etcd.complaintOn(location);
    if (complaint != null) {
      throw command.badUsage("--fleet: " + complaint);
    }
    Fleet fleet = new Fleet(location, localSettings(command));
    try {
      return Selection.of(fleet, names);
    } catch (Failure.Thrown e) {
      fleet.close();
      throw e;
    } catch (IOException e) {
      fleet.close();
      throw new Failure.Thrown(Failure.Kind.UNREACHABLE, String.valueOf(e.getMessage()));
    }
  }

  /** They are those that an app would have in this folder and shell. */
  private static SourceContext localSettings(Subcommand command) throws IOException {
    try (App none = App.open(List.of());
        Engine local =
            Engine.start(
                LocalSetup.of(command, none, List.of(), null, notThisCommands -> {}).tolerant())) {
      return local.sourceContext();
    }
  }
}
