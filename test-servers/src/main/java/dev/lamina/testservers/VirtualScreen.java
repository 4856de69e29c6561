package dev.lamina.testservers;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** An X server without a monitor, and a keyboard for it. Its programs end when it is closed. */
public final class VirtualScreen implements AutoCloseable {
  private final String xdotool = Programs.require("xdotool", "xdotool", List.of());
  private final String xvfb = Programs.require("Xvfb", "xvfb", List.of());
  private final Path folder = Programs.newFolder("screen");
  private final Process server;
  private final String display;

  public VirtualScreen() {
    Path log = folder.resolve("log");
    server =
        Programs.start(
            log,
            List.of(xvfb, "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1100x800x24"));
    Programs.awaitUntil(() -> !numberIn(log).isEmpty(), () -> Programs.read(log));
    display = ":" + numberIn(log);
  }

  private static String numberIn(Path log) {
    return Programs.read(log).lines().filter(line -> line.matches("\\d+")).findFirst().orElse("");
  }

  /** Returns the value for {@code DISPLAY}. */
  public String display() {
    return display;
  }

  /** Clicks a point, which also gives its window the keyboard. */
  public void click(int x, int y) {
    send(List.of("mousemove", String.valueOf(x), String.valueOf(y), "click", "1"));
  }

  /** Presses keys such as {@code ctrl+a}, with the time between them that a person takes. */
  public void press(String... keys) {
    List<String> words = new ArrayList<>(List.of("key", "--delay", "100"));
    words.addAll(List.of(keys));
    send(words);
  }

  private void send(List<String> words) {
    List<String> command = new ArrayList<>(List.of("env", "DISPLAY=" + display, xdotool));
    command.addAll(words);
    Programs.run(folder, command);
  }

  @Override
  public void close() {
    server.destroy();
    server.onExit().join();
    Programs.delete(folder);
  }
}
