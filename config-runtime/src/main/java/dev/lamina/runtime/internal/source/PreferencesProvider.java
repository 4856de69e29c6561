package dev.lamina.runtime.internal.source;

import dev.lamina.spi.Entries;
import dev.lamina.spi.Source;
import dev.lamina.spi.SourceContext;
import dev.lamina.spi.SourceProvider;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.prefs.BackingStoreException;
import java.util.prefs.Preferences;

/** {@code prefs:user/com/acme}: a node of {@code java.util.prefs}, and all below it. */
final class PreferencesProvider implements SourceProvider {
  private final Duration interval;

  PreferencesProvider(Duration interval) {
    this.interval = interval;
  }

  @Override
  public List<String> schemes() {
    return List.of("prefs");
  }

  @Override
  public Source open(String location, SourceContext context) {
    String[] parts = location.substring("prefs:".length()).split("/", 2);
    if (parts.length < 2 || !(parts[0].equals("user") || parts[0].equals("system"))) {
      throw new IllegalArgumentException(
          "names no node; write prefs:user/com/acme or prefs:system/com/acme");
    }
    String path = parts[1].endsWith("/") ? parts[1].substring(0, parts[1].length() - 1) : parts[1];
    return new PreferencesSource(location, parts[0].equals("user"), path, interval);
  }

  private record PreferencesSource(String name, boolean isUser, String path, Duration interval)
      implements Source {

    @Override
    public void read(Entries out) throws IOException {
      Preferences root = isUser ? Preferences.userRoot() : Preferences.systemRoot();
      try {
        if (!root.nodeExists(path)) {
          throw new NoSuchFileException(name);
        }
        Preferences node = root.node(path);
        // Without this, the JDK never looks at what another process has written.
        if (isUser) {
          node.sync();
        } else {
          syncIfAllowed(node);
        }
        copy(node, out);
      } catch (BackingStoreException | IllegalStateException e) {
        throw new IOException("can't be read: " + e.getMessage() + "; check its permissions", e);
      }
    }

    private static void syncIfAllowed(Preferences node) {
      try {
        node.sync();
      } catch (BackingStoreException | SecurityException readOnly) {
        // Syncing takes a lock that only an administrator gets. Others see the values at start.
      }
    }

    private static void copy(Preferences node, Entries out) throws BackingStoreException {
      for (String key : sorted(node.keys())) {
        out.put(key, node.get(key, ""));
      }
      for (String child : sorted(node.childrenNames())) {
        copy(node.node(child), out.name(child, 0));
      }
    }

    private static String[] sorted(String[] names) {
      Arrays.sort(names);
      return names;
    }

    @Override
    public Optional<Duration> pollInterval() {
      return Optional.of(interval);
    }
  }
}
