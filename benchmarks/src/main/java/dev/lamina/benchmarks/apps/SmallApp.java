package dev.lamina.benchmarks.apps;

import dev.lamina.Setting;
import org.jspecify.annotations.Nullable;

/** Binds one record, and prints a value. */
public final class SmallApp {
  record Server(String host, int port) {}

  @Setting("server")
  static @Nullable Server server;

  private SmallApp() {}

  public static void main(String[] arguments) {
    System.out.println(server == null ? 0 : server.port());
  }
}
