package dev.lamina.agent;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.lamina.runtime.internal.watch.Threads;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Loads the classes of a start on other cores: first those that read the configuration, and then,
 * while the main thread does that, those that weave and bind. In each of the two parts it begins
 * with the class that is needed last, so it meets the main thread only once, wherever their speeds
 * make it.
 *
 * <p>{@code start-classes.txt} has the classes in the order of their use, with an empty line
 * between the parts, and {@code StartIT} keeps it current. Those in parentheses never run, and load
 * only because the JVM verifies another.
 */
final class Preloader implements Runnable {
  /** Two are faster than one even on two cores, where they share one with the JIT's threads. */
  private static final int THREADS = 2;

  private final List<Thread> threads = new ArrayList<>();
  private final File folder;
  private @Nullable List<String> remaining;

  /** Takes the folder in which the app's files are looked for. */
  Preloader(File folder) {
    this.folder = folder;
  }

  void start() {
    // A system class loader of the app's own may not be made for several threads.
    if (Runtime.getRuntime().availableProcessors() == 1
        || System.getProperty("java.system.class.loader") != null) {
      return;
    }
    try {
      while (threads.size() < THREADS) {
        Thread thread = Threads.daemon("lamina-preload", this);
        threads.add(thread);
        thread.start();
      }
    } catch (OutOfMemoryError noThread) {
      // The classes then load when they are needed.
    }
  }

  /** Waits, so that the app never meets these threads. */
  void finish() {
    try {
      for (Thread thread : threads) {
        thread.join();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void run() {
    try {
      for (String name; (name = takeNext()) != null; ) {
        // Asking for members makes the JVM verify the class, and runs none of its code.
        var unused = Class.forName(name, false, getClass().getClassLoader()).getConstructors();
      }
    } catch (IOException | ClassNotFoundException | LinkageError e) {
      // Whoever needs the class will meet the same failure, and report it.
    }
  }

  private synchronized @Nullable String takeNext() throws IOException {
    if (remaining == null) {
      remaining = readList();
    }
    return remaining.isEmpty() ? null : remaining.remove(remaining.size() - 1);
  }

  /** Returns the classes, with the first to load at the end. */
  private List<String> readList() throws IOException {
    String text;
    try (InputStream list = Preloader.class.getResourceAsStream("start-classes.txt")) {
      text = new String(Objects.requireNonNull(list).readAllBytes(), ISO_8859_1);
    }
    List<String> reading = new ArrayList<>();
    List<String> weaving = new ArrayList<>();
    List<String> part = reading;
    for (String line : text.split("\n", 0)) {
      String name = line.trim();
      if (name.isEmpty()) {
        part = weaving;
      } else if (name.charAt(0) != '(') {
        part.add(name);
      }
    }
    if (hasSettings()) {
      reading.addAll(0, weaving);
    }
    return reading;
  }

  /** An app with no settings in its folder is unlikely to have fields to bind. */
  private boolean hasSettings() {
    String[] names = folder.list();
    for (String name : names == null ? new String[0] : names) {
      if (name.startsWith("appsettings.")) {
        return true;
      }
    }
    return false;
  }
}
