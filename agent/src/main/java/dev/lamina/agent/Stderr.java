package dev.lamina.agent;

import dev.lamina.runtime.internal.text.Log;
import dev.lamina.runtime.internal.text.SafeText;
import java.io.PrintStream;

/** The agent's only output. It never touches the app's logging. */
final class Stderr implements Log {
  /** As it was at the start, since apps redirect it into the logging whose levels we set. */
  private final PrintStream stream = System.err;

  private final boolean verbose;

  Stderr(boolean verbose) {
    this.verbose = verbose;
  }

  void print(String line) {
    stream.println(SafeText.line(line));
  }

  @Override
  public void warn(String line) {
    print("lamina: " + line);
  }

  @Override
  public void audit(String line) {
    print("lamina: " + line);
  }

  @Override
  public void detail(String line) {
    if (verbose) {
      print("lamina: " + line);
    }
  }
}
