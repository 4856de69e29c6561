package dev.lamina.jmx.local;

import java.io.File;

/** Where a command waits for a JVM. Both sides work it out from the process id alone. */
public final class CommandSocket {
  /**
   * The thread that looks for a waiting command. The command line looks for this name to tell a JVM
   * that is slow to answer from one that never will, so the name must stay as it was released.
   */
  public static final String THREAD = "lamina-lookout";

  private CommandSocket() {}

  /** Returns the socket of a process as that process sees it. */
  public static File socketOf(long pid) {
    // The two sides may set java.io.tmpdir differently, so it is used only on Windows, which has no
    // /tmp. There, the socket serves earlier releases, and this one uses an Invitation.
    String folder = File.separatorChar == '/' ? "/tmp" : System.getProperty("java.io.tmpdir");
    return new File(folder, ".lamina_pid" + pid);
  }
}
