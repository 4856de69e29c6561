package dev.lamina.smoke.servers;

import dev.lamina.smoke.Sandbox;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.List;

/** Ports for servers that can't be told to choose one and say which. */
final class Ports {
  private Ports() {}

  /** Returns so many different ports that were free on loopback a moment ago. */
  static List<Integer> free(int count) {
    if (count == 0) {
      return new ArrayList<>();
    }
    return Sandbox.io(
        () -> {
          try (ServerSocket held = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            List<Integer> ports = free(count - 1);
            ports.add(held.getLocalPort());
            return ports;
          }
        });
  }
}
