package dev.lamina.benchmarks.apps;

import dev.lamina.Setting;
import java.util.concurrent.locks.LockSupport;

/** Prints its field whenever that changes. */
public final class FollowingApp {
  @Setting("server:port")
  static int port = 0;

  private FollowingApp() {}

  public static void main(String[] arguments) {
    for (int last = 0; ; LockSupport.parkNanos(100_000)) {
      if (port != last) {
        last = port;
        System.out.println(last);
      }
    }
  }
}
