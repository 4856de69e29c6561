package dev.lamina.smoke;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;

/** A running JVM, and all that it has printed. */
@SuppressWarnings("JdkObsolete") // StringBuffer, because one thread writes while another reads.
public final class Jvm {
  /** Far more than anything needs, since it only bounds a failure. */
  private static final Duration LONGEST_WAIT = Duration.ofMinutes(2);

  private final Process process;
  private final StringBuffer stdout = new StringBuffer();
  private final StringBuffer stderr = new StringBuffer();
  private final List<Thread> readers;
  private int questions;

  Jvm(Process process) {
    this.process = process;
    readers =
        List.of(copy(process.getInputStream(), stdout), copy(process.getErrorStream(), stderr));
  }

  private static Thread copy(InputStream from, StringBuffer to) {
    Thread thread =
        new Thread(
            () -> {
              char[] piece = new char[8192];
              try (Reader in = new InputStreamReader(from, UTF_8)) {
                for (int count; (count = in.read(piece)) >= 0; ) {
                  to.append(piece, 0, count);
                }
              } catch (IOException killed) {
                // All that it printed before has been copied.
              }
            });
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  /** Awaitility, set up for waiting on other processes. */
  public static ConditionFactory await() {
    return Awaitility.await()
        .atMost(LONGEST_WAIT)
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(10))
        .pollInSameThread();
  }

  public long pid() {
    return process.pid();
  }

  public boolean isAlive() {
    return process.isAlive();
  }

  public String stdout() {
    return stdout.toString();
  }

  public String stderr() {
    return stderr.toString();
  }

  /** Waits for a whole line of stdout that holds the text, and returns the first such. */
  public String awaitLine(String text) {
    await().until(() -> lineWith(text) != null || !readers.get(0).isAlive());
    assertThat(lineWith(text)).as("a line with '%s' from %s", text, this).isNotNull();
    return lineWith(text);
  }

  private String lineWith(String text) {
    String all = stdout();
    return all.substring(0, all.lastIndexOf('\n') + 1)
        .lines()
        .filter(line -> line.contains(text))
        .findFirst()
        .orElse(null);
  }

  public void awaitStderr(String text) {
    await().until(() -> stderr().contains(text) || !readers.get(1).isAlive());
    assertThat(stderr()).contains(text);
  }

  /** Writes a line to its standard input. */
  public void send(String line) {
    try {
      process.getOutputStream().write((line + "\n").getBytes(UTF_8));
      process.getOutputStream().flush();
    } catch (IOException e) {
      throw new AssertionError("the JVM has ended: " + this, e);
    }
  }

  /** Sends a command to an app that runs {@link Repl}, and returns its answer. */
  public String ask(String command) {
    String mark = "#" + ++questions + " ";
    send(mark + command);
    String line = awaitLine(mark);
    return line.substring(line.indexOf(mark) + mark.length()).replace("\\n", "\n");
  }

  /** Asks until the answer is the expected one. */
  public void awaitAnswer(String command, String expected) {
    await()
        .failFast(this::assertAlive)
        .untilAsserted(() -> assertThat(ask(command)).as("%s", this).isEqualTo(expected));
  }

  /** Fails with the exit code and the output if it has ended. */
  public void assertAlive() {
    if (!isAlive()) {
      throw new AssertionError("ended with " + exitCode() + ": " + this);
    }
  }

  /** Closes its input, and waits until it has ended and all its output is read. */
  public Jvm finish() {
    try {
      process.getOutputStream().close();
    } catch (IOException alreadyEnded) {
      // Then there is nothing to close.
    }
    try {
      assertThat(process.waitFor(LONGEST_WAIT.toSeconds(), TimeUnit.SECONDS))
          .as("%s has ended", this)
          .isTrue();
      for (Thread reader : readers) {
        reader.join(LONGEST_WAIT.toMillis());
      }
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
    return this;
  }

  public int exitCode() {
    return finish().process.exitValue();
  }

  /** Ends it with SIGKILL. All that it printed until then can still be read. */
  public void kill() {
    process.toHandle().destroyForcibly();
    finish();
  }

  @Override
  public String toString() {
    return "JVM " + pid() + "\n--- stdout\n" + tail(stdout()) + "--- stderr\n" + tail(stderr());
  }

  private static String tail(String text) {
    return text.substring(Math.max(0, text.length() - 4000));
  }
}
