package dev.lamina.integrations.levels;

import dev.lamina.jmx.Loggers;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** One copy of a logging framework. Each web app may have its own. */
public interface Framework {
  /** The root logger's name in listings, whatever the framework calls it. */
  String ROOT = "ROOT";

  /** Returns the loader of its classes, or null for the JDK's. */
  @Nullable ClassLoader loader();

  /** Brings all its loggers in line with the wanted levels. */
  void apply() throws ReflectiveOperationException;

  void list(Collection<Loggers.Row> rows) throws ReflectiveOperationException;
}
