package dev.lamina.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.tools.attach.AgentInitializationException;
import com.sun.tools.attach.AgentLoadException;
import com.sun.tools.attach.AttachNotSupportedException;
import com.sun.tools.attach.VirtualMachine;
import dev.lamina.ConfigException;
import dev.lamina.Setting;
import dev.lamina.cli.client.AttachChecks;
import dev.lamina.cli.client.Processes;
import dev.lamina.cli.client.RunningJvm;
import dev.lamina.jmx.client.AgentClient;
import dev.lamina.jmx.local.Platform;
import dev.lamina.jmx.report.Failure;
import dev.lamina.jmx.report.Lines;
import dev.lamina.jmx.report.StatusReport;
import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.options.Options;
import dev.lamina.runtime.internal.reload.SourceStatus;
import dev.lamina.runtime.internal.secrets.Credentials;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.SafeText;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.Command;

@Command(
    name = "attach",
    header = "Load the agent into a JVM that was started without it.",
    description = {
      "Log levels, the MBeans and these commands then work. " + AttachCommand.LIMITS,
      "In a JVM that has the agent, --observe adds a file.",
      "Relative paths start at --dir, which by default is the working folder of that JVM."
    },
    footer = {
      "  lamina attach --pid 4711",
      "  lamina attach --pid shop.jar --dir /etc/shop --environment Staging"
    })
final class AttachCommand extends Subcommand implements AgentFlags.Accepted {
  static final String LIMITS =
      "A late start can't inject fields of classes that are already loaded, or change a system property that the app has already read.";

  /** The limit of the JVM's attach protocol, for the jar's path and the options together. */
  private static final int LONGEST_ARGUMENT = 1024;

  @SuppressWarnings("NullAway.Init") // Set by picocli.
  @CommandLine.Option(
      names = "--pid",
      paramLabel = "PID|NAME",
      converter = PidOrName.Converter.class,
      required = true,
      description =
          "A JVM of your own on this machine: its pid, or a part of the name of its main class, jar or module.")
  PidOrName target;

  @Override
  public Integer call() throws IOException, URISyntaxException {
    Options options = AgentFlags.reader(spec).read(Map.of(), Map.of());
    if (Fault.anyError(options.faults())) {
      throw new ConfigException(options.faults());
    }
    String name = target.text();
    try {
      long pid = target.amongAllJvms();
      name = String.valueOf(pid);
      return tell(List.of(attach(pid, options).from(name)), null);
    } catch (IOException | IllegalArgumentException e) {
      return tell(
          List.of(JvmAnswer.failed(name, ErrorMessages.failureOf(e, Failure.Kind.UNREACHABLE))),
          null);
    }
  }

  /** What {@code --json} says of the files that were added. */
  record Added(List<SourceStatus> sources) {}

  private JvmAnswer attach(long pid, Options options) throws IOException, URISyntaxException {
    ProcessHandle process = Processes.requireJvm(pid);
    if (Processes.showsAgent(process)) {
      return addFiles(pid);
    } else if (ModuleLayer.boot().findModule("jdk.attach").isEmpty()) {
      throw new IOException("this Java has no jdk.attach module; run this command with a JDK");
    }
    String jar = agentJar().toString();
    String argument = agentArgument(options);
    if ((jar + "=" + argument).getBytes(UTF_8).length > LONGEST_ARGUMENT) {
      throw new IOException(
          "the options are longer than the 1,024 bytes that a JVM takes; shorten them with --dir");
    }
    AttachChecks checks = new AttachChecks(pid);
    checks.requireThatItCanLoad(agentJar());
    checks.requireThatItCanBeReached();
    Instant loaded = Instant.now().truncatedTo(ChronoUnit.MILLIS);
    AttachApi.load(pid, jar, argument);
    if (options.is(Option.JMX, "off") || !options.isOn(Option.ENABLED)) {
      if (options.isOn(Option.ENABLED) && !hasStartedSince(loaded, process)) {
        throw new IOException(
            "the agent has not started in " + pid + ", which may run one already; see its stderr");
      }
      return new JvmAnswer(
          "",
          List.of(),
          "Loaded the agent into "
              + pid
              + ". With these options it takes no commands; see its stderr.\n"
              + LIMITS,
          List.of(),
          null);
    }
    StatusReport status;
    try (RunningJvm jvm = RunningJvm.withPid(pid)) {
      status = AgentClient.of(jvm).status(false);
    } catch (IOException e) {
      String state = ProcessHandle.of(pid).isPresent() ? "does not answer" : "that JVM has ended";
      throw new IOException(
          "the agent was loaded into " + pid + ", but " + state + "; see that JVM's stderr", e);
    }
    return hasStartedSince(loaded, process)
        ? JvmAnswer.withHealth(
            List.of(status),
            "Attached to " + pid + ", in the environment " + status.environment() + ".\n" + LIMITS,
            status)
        : addFiles(pid);
  }

  /**
   * A JVM that has the agent takes it again without a word, and ignores the options. Only Linux
   * shows every such agent beforehand. Elsewhere, one of an earlier release is noticed here.
   */
  private static boolean hasStartedSince(Instant loaded, ProcessHandle process) {
    return Platform.HAS_PROC
        || Processes.agentStartOf(process).filter(start -> !start.isBefore(loaded)).isPresent();
  }

  private JvmAnswer addFiles(long pid) throws IOException {
    List<AgentFlags.Given> given = AgentFlags.given(spec);
    if (given.isEmpty()
        || given.stream()
            .anyMatch(one -> one.option() != Option.OBSERVE || one.value().equals("none"))) {
      throw new IllegalArgumentException(
          "process "
              + pid
              + " runs the agent already; --observe adds a file, but other options can't be changed without a restart");
    }
    List<SourceStatus> added = new ArrayList<>();
    List<String> lines = new ArrayList<>();
    try (RunningJvm jvm = RunningJvm.withPid(pid)) {
      for (AgentFlags.Given file : given) {
        String name = jvm.call("Files", "observe", file.value());
        List<SourceStatus> rows =
            AgentClient.of(jvm).status(false).sources().stream()
                .filter(row -> row.name().equals(name))
                .toList();
        added.addAll(rows);
        lines.addAll(
            rows.isEmpty()
                ? List.of(name + " is shown already, as the app has loaded it")
                : rows.stream().map(Lines::of).toList());
      }
    }
    return JvmAnswer.of(
            new Added(added),
            lines.stream().map(SafeText::line).collect(Collectors.joining("\n")),
            List.of())
        .failing(
            added.stream()
                .filter(row -> !List.of("observed", "changed on disk").contains(row.state()))
                .findFirst()
                .map(row -> new Failure(Failure.Kind.FILE, Lines.of(row)))
                .orElse(null));
  }

  /** The classes of the API are the ones that know where the jar is. */
  static Path agentJar() throws URISyntaxException {
    return Path.of(Setting.class.getProtectionDomain().getCodeSource().getLocation().toURI());
  }

  private String agentArgument(Options options) {
    return AgentFlags.given(spec).stream()
        .map(
            given ->
                given.option().label()
                    + "="
                    + (given.option() == Option.DIR
                            ? options.directory().toString()
                            : given.value())
                        .replace(",", ",,"))
        .collect(Collectors.joining(","));
  }

  /** A class of its own, so that the other commands run without the {@code jdk.attach} module. */
  private static final class AttachApi {
    static void load(long pid, String jar, String argument) throws IOException {
      try {
        VirtualMachine jvm = VirtualMachine.attach(String.valueOf(pid));
        try {
          jvm.loadAgent(jar, argument.isEmpty() ? null : argument);
        } finally {
          jvm.detach();
        }
      } catch (AttachNotSupportedException
          | AgentLoadException
          | AgentInitializationException
          | IOException e) {
        // The JDK may quote the whole command line, in which no shape tells of a password.
        String message =
            String.valueOf(e.getMessage())
                .replaceFirst("(?s)cmd: '.*'", "cmd: " + Credentials.MASK);
        throw new IOException(
            "process " + pid + " does not take the agent: " + Credentials.maskInValue(message), e);
      }
    }
  }
}
