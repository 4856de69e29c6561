package dev.lamina.console.state;

import static dev.lamina.console.state.AgentMBeans.CONFIG;
import static dev.lamina.console.state.AgentMBeans.LOGGING;

import java.io.IOException;
import java.util.List;
import javax.management.JMException;
import javax.management.JMRuntimeException;
import javax.management.RuntimeMBeanException;

/** One call of an operation that changes a key or a level. */
public final class Change {
  /** What is known after a call. */
  public enum Result {
    MADE,
    REFUSED,
    UNKNOWN
  }

  /** The result, with the agent's answer or the reason. */
  public record Outcome(Result result, List<String> lines) {}

  /** The operations of one MBean that change something, by their names. */
  public enum Target {
    KEY(CONFIG, "set", "setFor", "unset"),
    LOGGER(LOGGING, "setLevel", "setLevelFor", "resetLevel");

    private final String type;
    private final String set;
    private final String setFor;
    private final String undo;

    Target(String type, String set, String setFor, String undo) {
      this.type = type;
      this.set = set;
      this.setFor = setFor;
      this.undo = undo;
    }

    public Change set(String name, String value) {
      return new Change(type, set, name, value);
    }

    public Change setFor(String name, String value, String duration) {
      return new Change(type, setFor, name, value, duration);
    }

    public Change persist(String name, String value) {
      String key = this == KEY ? name : LoggerState.keyOf(name).toString();
      return new Change(CONFIG, "persist", key, value);
    }

    public Change undo(String name) {
      return new Change(type, undo, name);
    }
  }

  private final String type;
  private final String operation;
  private final String[] arguments;

  private Change(String type, String operation, String... arguments) {
    this.type = type;
    this.operation = operation;
    this.arguments = arguments;
  }

  /** Makes the call, and waits for it. */
  public Outcome sendTo(AgentMBeans agent) {
    try {
      // The indented lines are the layers, which the tab shows anyway.
      return new Outcome(
          Result.MADE,
          agent
              .call(type, operation, arguments)
              .lines()
              .filter(line -> !line.startsWith("  "))
              .toList());
    } catch (SecurityException e) {
      return new Outcome(Result.REFUSED, List.of("this JMX user may not change anything"));
    } catch (RuntimeMBeanException e) {
      RuntimeException cause = e.getTargetException();
      return new Outcome(
          cause instanceof IllegalArgumentException ? Result.REFUSED : Result.UNKNOWN,
          String.valueOf(cause.getMessage()).lines().toList());
    } catch (IOException | JMException | JMRuntimeException e) {
      // The call may have arrived, and only its answer been lost.
      return new Outcome(Result.UNKNOWN, List.of("the JVM gave no answer"));
    }
  }
}
