package dev.lamina.boot;

import java.io.File;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What happens when the agent itself can't start. An app that was meant to be configured must not
 * run on its defaults, while one that only has the agent for operators is better off running.
 *
 * <p>The rest of the jar may be what has failed. So this reads the options and looks for files by
 * itself, more roughly than the agent does.
 */
final class AgentFailure {
  private static final int NOT_STARTED = 78;
  private static final int MOST_CAUSES = 20;
  static final String[] ENDINGS = {
    "json", "yaml", "yml", "toml", "properties", "ini", "xml", "config", "env"
  };

  /** Each as {@code name=value} in lower case, the one that wins first. */
  private final List<String> options = new ArrayList<>();

  private final boolean isLate;

  AgentFailure(@Nullable String argument, boolean isLate) {
    this.isLate = isLate;
    if (argument != null && !argument.isEmpty()) {
      options.addAll(Arrays.asList(argument.toLowerCase(Locale.ROOT).split(",", -1)));
    }
    try {
      addOptions(System.getProperties(), "lamina.");
      addOptions(System.getenv(), "LAMINA_");
    } catch (SecurityException unknown) {
      // Then only the argument tells.
    }
  }

  private void addOptions(Map<?, ?> entries, String prefix) {
    for (Map.Entry<?, ?> entry : entries.entrySet()) {
      if (entry.getKey().toString().startsWith(prefix)) {
        options.add(entry.toString().substring(prefix.length()).toLowerCase(Locale.ROOT));
      }
    }
  }

  private boolean is(String option, String value) {
    for (String given : options) {
      if (given.startsWith(option + "=")) {
        return given.equals(option + "=" + value);
      }
    }
    return false;
  }

  /** Tells of an unexpected exception. Its messages are left out, since they may hold a secret. */
  void threw(Throwable thrown) {
    StackTraceElement[] trace = thrown.getStackTrace();
    String cause = thrown.getClass().getName() + (trace.length == 0 ? "" : " at " + trace[0]);
    if (is("verbose", "true")) {
      printTrace(thrown);
      end("the agent failed; please report " + cause);
    } else {
      end("the agent failed; please report " + cause + ", with the trace that verbose=true prints");
    }
  }

  private static void printTrace(Throwable thrown) {
    Throwable cause = thrown;
    for (int i = 0; cause != null && i < MOST_CAUSES; i++, cause = cause.getCause()) {
      System.err.println("lamina: " + (i == 0 ? "" : "Caused by: ") + cause.getClass().getName());
      for (StackTraceElement frame : cause.getStackTrace()) {
        System.err.println("lamina:     at " + frame);
      }
    }
  }

  /** Prints cause and remedy, and ends the JVM if the app would otherwise run unconfigured. */
  void end(String problem) {
    if (is("enabled", "false")) {
      return;
    }
    System.err.println("lamina: " + problem);
    if (isLate || (options.isEmpty() && !hasFile())) {
      System.err.println("lamina: the app runs without the agent");
      return;
    }
    System.err.println(
        "lamina: the app was not started, since it would run without its configuration;"
            + " to run it so, give the option enabled=false");
    System.exit(NOT_STARTED);
  }

  private static boolean hasFile() {
    try {
      String[] names = new File(".").list();
      for (String ending : ENDINGS) {
        for (String name : names == null ? new String[0] : names) {
          String lower = name.toLowerCase(Locale.ROOT);
          if (lower.startsWith("appsettings.") && lower.endsWith("." + ending)) {
            return true;
          }
        }
        if (ClassLoader.getSystemResource("appsettings." + ending) != null
            || ClassLoader.getSystemResource("BOOT-INF/classes/appsettings." + ending) != null) {
          return true;
        }
      }
    } catch (SecurityException unknown) {
      // Nothing shows that there is one.
    }
    return false;
  }
}
