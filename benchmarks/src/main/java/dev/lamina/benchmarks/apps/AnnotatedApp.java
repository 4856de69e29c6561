package dev.lamina.benchmarks.apps;

import dev.lamina.Default;
import dev.lamina.Setting;
import org.jspecify.annotations.Nullable;

/** Binds a record with an annotation, for which the JDK has to generate a proxy class. */
public final class AnnotatedApp {
  record Server(@Default("localhost") String host, int port) {}

  @Setting("server")
  static @Nullable Server server;

  private AnnotatedApp() {}

  public static void main(String[] arguments) {
    System.out.println(server == null ? 0 : server.port());
  }
}
