package dev.lamina.benchmarks.apps;

import java.io.IOException;
import java.nio.file.Path;

/** Loads the files with a peer, and prints a value. */
public final class PeerApp {
  private PeerApp() {}

  public static void main(String[] arguments) throws IOException {
    System.out.println(Peer.valueOf(arguments[0]).load(Path.of("")).apply("server.port"));
  }
}
