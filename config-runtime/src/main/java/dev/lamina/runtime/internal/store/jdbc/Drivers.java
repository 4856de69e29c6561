package dev.lamina.runtime.internal.store.jdbc;

import dev.lamina.spi.SourceContext;
import java.io.IOException;
import java.sql.Driver;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;

/**
 * Finds the driver for a URL. It avoids {@code DriverManager}, which scans for drivers once only:
 * if that happened before {@code main}, it would miss those of the app's own class loaders.
 */
final class Drivers {
  private static final String SETTING = "Lamina:Jdbc:Driver";
  private static final int MOST_PROVIDERS = 100;

  private Drivers() {}

  /** Throws {@link IllegalArgumentException} if there is none, which no retry would mend. */
  static Driver find(JdbcUrl url, SourceContext context) {
    Optional<String> className = context.setting(SETTING).filter(name -> !name.isBlank());
    Driver driver = findIn(context.classLoader(), url, className);
    if (driver == null) {
      ClassLoader nested = nestedIn(System.getProperty("java.class.path", ""), url, context);
      driver = findIn(nested, url, className);
    }
    if (driver == null) {
      throw new IllegalArgumentException(
          "no JDBC driver accepts "
              + url.shown()
              + className.map(name -> " (" + SETTING + " is " + name + ")").orElse("")
              + "; check the URL, and put the driver's jar on the class path or in the"
              + " extensions folder");
    }
    return driver;
  }

  private static ClassLoader nestedIn(String classPath, JdbcUrl url, SourceContext context) {
    try {
      return new NestedJars(classPath, List.of(url.subprotocol(), "jdbc"), context.classLoader());
    } catch (IOException e) {
      throw new IllegalArgumentException(
          "the driver in the app's jar can't be read; put a copy in the extensions folder", e);
    }
  }

  private static @Nullable Driver findIn(
      ClassLoader loader, JdbcUrl url, Optional<String> className) {
    for (Class<? extends Driver> type : candidates(loader, url, className)) {
      try {
        Driver driver = type.getConstructor().newInstance();
        // PostgreSQL's driver logs a URL that it can't parse, password and all.
        if (driver.acceptsURL(url.shown())) {
          return driver;
        }
      } catch (ReflectiveOperationException | SQLException | LinkageError e) {
        if (className.isPresent() || isLikely(type, url)) {
          throw new IllegalArgumentException(
              "the driver " + type.getName() + " can't start (" + e + "); check its jars", e);
        }
      }
    }
    return null;
  }

  private static List<Class<? extends Driver>> candidates(
      ClassLoader loader, JdbcUrl url, Optional<String> className) {
    List<Class<? extends Driver>> types = new ArrayList<>();
    if (className.isPresent()) {
      try {
        types.add(Class.forName(className.get().strip(), false, loader).asSubclass(Driver.class));
      } catch (ClassNotFoundException | ClassCastException | LinkageError e) {
        // The caller reports that none was found.
      }
      return types;
    }
    Iterator<ServiceLoader.Provider<Driver>> providers =
        ServiceLoader.load(Driver.class, loader).stream().iterator();
    // Bounded, because a scan that fails may fail the same way for ever.
    for (int i = 0; i < MOST_PROVIDERS; i++) {
      try {
        if (!providers.hasNext()) {
          break;
        }
        types.add(providers.next().type());
      } catch (ServiceConfigurationError | LinkageError e) {
        // Another driver's broken jar is not our concern.
      }
    }
    // The likely one first, so that the app's other drivers are not started before main.
    types.sort(Comparator.comparing(type -> !isLikely(type, url)));
    return types;
  }

  private static boolean isLikely(Class<?> type, JdbcUrl url) {
    return type.getName().toLowerCase(Locale.ROOT).contains(url.subprotocol());
  }
}
