package dev.lamina.benchmarks.apps;

import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;

/** Sees every class load, and does nothing. */
public final class IdleAgent implements ClassFileTransformer {
  private IdleAgent() {}

  public static void premain(String argument, Instrumentation jvm) {
    jvm.addTransformer(new IdleAgent());
  }
}
