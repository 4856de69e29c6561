package dev.lamina.jmx.local;

import java.io.File;

/** Where a command waits for a JVM. Both sides work it out from the process id alone. */
public final class CommandSocket {
  /** The thread that looks for a waiting command. Its name also tells which JVMs run the agent. */
  public static final String THREAD = "lamina-lookout";

  private CommandSocket() {}

  /** Returns the socket of a process as that process sees it. */
  public static File socketOf(long pid) {
    // Not java.io.tmpdir, which the two sides may set differently. On Windows it is the user's own.
    String folder = File.separatorChar == '/' ? "/tmp" : System.getProperty("java.io.tmpdir");
    return new File(folder, ".lamina_pid" + pid);
  }
}
