package dev.lamina.benchmarks.apps;

import dev.lamina.Lamina;
import dev.lamina.Overrides;
import dev.lamina.Setting;
import java.util.Arrays;

/** Prints the median time, in microseconds, of an override that reaches a field. */
public final class OverridingApp {
  @Setting("server:port")
  static int port = 0;

  private OverridingApp() {}

  public static void main(String[] arguments) {
    Overrides overrides = Lamina.config().overrides();
    long[] nanos = new long[10_000];
    for (int n = 0; n < 4 * nanos.length; n++) {
      long start = System.nanoTime();
      overrides.set("server:port", Integer.toString(n));
      nanos[n % nanos.length] = System.nanoTime() - start;
      if (port != n) {
        throw new IllegalStateException("the field did not follow");
      }
    }
    Arrays.sort(nanos);
    System.out.println(nanos[nanos.length / 2] / 1e3);
  }
}
