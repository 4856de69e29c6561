package dev.lamina.benchmarks.apps;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.nio.file.Path;

/** Binds a record or loads a peer, waits so many seconds, and prints the bytes that stay in use. */
public final class HeapApp {
  private HeapApp() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    Object kept =
        arguments.length > 1 ? Peer.valueOf(arguments[1]).load(Path.of("")) : SmallApp.server;
    Thread.sleep(1000L * Integer.parseInt(arguments[0]));
    System.gc();
    System.gc();
    try {
      System.out.println(ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
    } finally {
      Reference.reachabilityFence(kept);
    }
  }
}
