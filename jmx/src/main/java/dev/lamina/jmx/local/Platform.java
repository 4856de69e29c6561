package dev.lamina.jmx.local;

import java.io.File;

/** What this operating system offers for finding and meeting a JVM. */
public final class Platform {
  public static final boolean IS_WINDOWS = File.separatorChar == '\\';

  /** On Windows, {@code \proc} would be a plain folder, which any user may make. */
  public static final boolean HAS_PROC = !IS_WINDOWS && new File("/proc/self/maps").exists();

  private Platform() {}
}
