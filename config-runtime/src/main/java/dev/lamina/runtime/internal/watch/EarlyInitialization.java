package dev.lamina.runtime.internal.watch;

/**
 * Runs the static initializers that a change needs, before any change comes. A class whose
 * initializer runs out of memory is lost for good, and the first change may well meet a full heap.
 */
public final class EarlyInitialization {
  private static final String PREFIX = "dev.lamina.runtime.internal.";

  /** A test checks that this has every class with a static initializer in these packages. */
  public static final String CLASSES =
      "keys.Key notify.Caller notify.Cause override.ChangeRequest$Action override.OverrideEditor$1"
          + " override.OverrideRules override.OverrideSet"
          + " reload.SourceVersions$1 secrets.LinkedSecrets$Way secrets.NameWords secrets.NamedCredentials"
          + " secrets.SecretFiles secrets.SecretNames secrets.TokenCredentials text.Fault$Weight tomcat.WebApps"
          + " tomcat.WebApps$StateMethods tree.Layer$Kind tree.Listing tree.PersistentCells watch.StackTraces";

  private EarlyInitialization() {}

  public static void run() {
    HeapRoom.require();
    for (String name : CLASSES.split(" ", -1)) {
      try {
        Class<?> unused = Class.forName(PREFIX + name);
      } catch (ClassNotFoundException leftOut) {
        // A tool that shrinks the library has found it unused, or has renamed it.
      } catch (NoClassDefFoundError lost) {
        // The heap filled up just then. Work that needs the class reports it, and the rest goes on.
      }
    }
  }
}
