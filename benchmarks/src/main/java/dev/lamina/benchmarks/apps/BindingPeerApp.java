package dev.lamina.benchmarks.apps;

import java.io.IOException;
import java.nio.file.Path;

/** Loads the files with a peer, binds an object, and prints a value. */
public final class BindingPeerApp {
  private BindingPeerApp() {}

  public static void main(String[] arguments) throws IOException {
    System.out.println(BindingPeer.valueOf(arguments[0]).bindPort(Path.of("")));
  }
}
