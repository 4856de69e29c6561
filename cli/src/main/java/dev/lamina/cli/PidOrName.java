package dev.lamina.cli;

import dev.lamina.cli.client.Processes;
import dev.lamina.jmx.report.Failure;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** The value of {@code --pid}. Digits are a pid, and all else is a part of one JVM's app. */
record PidOrName(String text) {
  /** Refuses a bad value before a command asks for anything else. */
  static final class Converter implements ITypeConverter<PidOrName> {
    @Override
    public PidOrName convert(String text) {
      PidOrName given = new PidOrName(text);
      if (text.isBlank()) {
        // A script's unset variable would otherwise match, and change, whichever JVM is there.
        throw new TypeConversionException("it is empty; give a PID or an APP of `lamina ps`");
      } else if (given.isPid() && !text.matches("0*[0-9]{1,18}")) {
        throw new TypeConversionException("it is too large for a pid; `lamina ps` lists the JVMs");
      }
      return given;
    }
  }

  private boolean isPid() {
    return text.matches("[0-9]+");
  }

  /** Returns the pids. A name picks one or all among the JVMs that {@code lamina ps} lists. */
  List<Long> amongJvmsWithAgent(boolean takesEvery) throws IOException {
    if (isPid()) {
      return List.of(Long.parseLong(text));
    }
    List<ProcessHandle> named = jvmsWithName();
    List<ProcessHandle> withAgent = named.stream().filter(Processes::runsAgent).toList();
    if (named.isEmpty()) {
      throw refusal("no JVM of yours has that in its APP; `lamina ps` lists them");
    } else if (withAgent.isEmpty()) {
      throw new Failure.Thrown(
          Failure.Kind.NO_AGENT,
          "--pid "
              + text
              + ": no JVM of that name runs the agent; start it with -javaagent, or use `lamina attach`\n"
              + PsCommand.table(named));
    }
    return takesEvery
        ? withAgent.stream().map(ProcessHandle::pid).toList()
        : List.of(onlyOne(withAgent));
  }

  /** Returns the pid. A name picks among all JVMs, with the agent or without. */
  long amongAllJvms() throws IOException {
    if (isPid()) {
      return Long.parseLong(text);
    }
    List<ProcessHandle> named = jvmsWithName();
    if (named.isEmpty()) {
      throw refusal(
          "no JVM of yours has that in the name of its main class, jar or module;"
              + " `jps -l` lists them");
    }
    return onlyOne(named);
  }

  private List<ProcessHandle> jvmsWithName() {
    return Processes.jvms().stream().filter(jvm -> Processes.appOf(jvm).contains(text)).toList();
  }

  private long onlyOne(List<ProcessHandle> jvms) throws IOException {
    if (jvms.size() > 1) {
      throw refusal(
          jvms.size() + " JVMs match; give a PID, or more of the APP\n" + PsCommand.table(jvms));
    }
    return jvms.get(0).pid();
  }

  private IOException refusal(String causeAndRemedy) {
    return new IOException("--pid " + text + ": " + causeAndRemedy);
  }
}
