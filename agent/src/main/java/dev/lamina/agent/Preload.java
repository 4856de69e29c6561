package dev.lamina.agent;

import dev.lamina.runtime.internal.watch.Threads;

/**
 * Loads the classes for weaving and binding on a second core, while the first reads the files. The
 * main class is often the first to need them, and loading is most of what a start costs.
 */
final class Preload implements Runnable {
  private static final String[] PACKAGES_AND_CLASSES = {
    "dev.lamina.runtime.internal.live.",
    "Bindings Fallbacks Feeds Feed Slot Watching Prepared",
    "dev.lamina.runtime.internal.source.",
    "FileSource Reading",
    "dev.lamina.runtime.internal.format.",
    "Decoder JsonFormat JsonParser",
    "dev.lamina.agent.",
    "logging.LevelBinding SystemPropertyBinding weave.FieldTransformer hook.FrameworkHooks",
    "net.bytebuddy.jar.asm.",
    "ClassReader ClassWriter SymbolTable MethodWriter FieldWriter AnnotationWriter ByteVector"
        + " Attribute Label Type",
    "dev.lamina.agent.weave.",
    "FieldWeaver InitializerWeaver Hooks Description WovenClass FieldBinding Instances",
    "dev.lamina.runtime.internal.",
    "scan.ConstantPool scan.ClassScan scan.ScannedField bind.Binder bind.SettingField bind.Generic"
        + " bind.Member bind.Scalars bind.ObjectLayout bind.ObjectShape bind.ValueShape"
  };

  private Preload() {}

  static void start() {
    if (Runtime.getRuntime().availableProcessors() > 1) {
      Threads.daemon("lamina-preload", new Preload()).start();
    }
  }

  @Override
  public void run() {
    try {
      for (int i = 0; i < PACKAGES_AND_CLASSES.length; i += 2) {
        for (String name : PACKAGES_AND_CLASSES[i + 1].split(" ", -1)) {
          Class.forName(PACKAGES_AND_CLASSES[i] + name);
        }
      }
    } catch (ClassNotFoundException renamed) {
      // Every test of a quiet start fails on this, so the list can't go stale.
      throw new IllegalStateException(renamed);
    }
  }
}
