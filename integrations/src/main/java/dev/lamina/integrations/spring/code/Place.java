package dev.lamina.integrations.spring.code;

import java.io.IOException;
import java.io.InputStream;
import java.net.JarURLConnection;
import java.net.URI;
import java.net.URL;
import java.util.Collections;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.InputStreamSource;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;

/** A jar or folder of class files, or one package of it. */
final class Place {
  private static final Pattern APP_ROOT = Pattern.compile("file:.*|.*(BOOT|WEB)-INF/classes[!/]+");

  private final String root;

  /** The package, such as {@code shop/mail/}, or null for all. */
  private final @Nullable String folder;

  // A jar is opened by one of its class files, since it need not have entries for its folders.
  private final URL knownFile;
  private final String knownName;

  private Place(String root, @Nullable String folder, URL knownFile, String knownName) {
    this.root = root;
    this.folder = folder;
    this.knownFile = knownFile;
    this.knownName = knownName;
  }

  /** Returns the package of a class in the jar or folder that has its class file. */
  static Place packageOf(String type, URL classFile) {
    String url = classFile.toString();
    int end = url.length();
    for (int i = type.split("/", -1).length; i > 0; i--) {
      end = url.lastIndexOf('/', end - 1);
    }
    return new Place(
        url.substring(0, end + 1),
        type.substring(0, type.lastIndexOf('/') + 1),
        classFile,
        type + ".class");
  }

  Place whole() {
    return new Place(root, null, knownFile, knownName);
  }

  /** Returns the whole place if it is the app's own classes, and else only this package. */
  Place wholeIfApp() {
    return APP_ROOT.matcher(root).matches() ? whole() : this;
  }

  /** Hands over each class file that can be read. */
  void read(Consumer<byte[]> reader) {
    try {
      // Tomcat spells an entry of a packed WAR in its own way.
      URL url =
          root.startsWith("war:")
              ? URI.create("jar:" + knownFile.toString().substring(4).replaceFirst("[*^]/", "!/"))
                  .toURL()
              : knownFile;
      if (!root.startsWith("file:")
          && url.openConnection() instanceof JarURLConnection connection) {
        readJar(connection, reader);
      } else {
        String pattern = root + (folder == null ? "**/" : folder) + "*.class";
        for (Resource file : new PathMatchingResourcePatternResolver().getResources(pattern)) {
          readFile(file, reader);
        }
      }
    } catch (IOException | RuntimeException e) {
      // Readers in this place stay unseen, which promises less and not more.
    }
  }

  private void readJar(JarURLConnection connection, Consumer<byte[]> reader) throws IOException {
    JarFile jar = connection.getJarFile();
    try {
      String known = connection.getEntryName();
      String start =
          known.substring(0, known.length() - knownName.length()) + (folder == null ? "" : folder);
      for (JarEntry entry : Collections.list(jar.entries())) {
        String name = entry.getName();
        if (name.startsWith(start)
            && name.endsWith(".class")
            && !name.startsWith("META-INF/", start.length())
            && (folder == null || name.indexOf('/', start.length()) < 0)) {
          readFile(() -> jar.getInputStream(entry), reader);
        }
      }
    } finally {
      // A jar from the cache is shared with the app.
      if (!connection.getUseCaches()) {
        jar.close();
      }
    }
  }

  private static void readFile(InputStreamSource file, Consumer<byte[]> reader) {
    try (InputStream in = file.getInputStream()) {
      reader.accept(in.readAllBytes());
    } catch (IOException | SecurityException e) {
      // The other classes still count.
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Place place
        && root.equals(place.root)
        && Objects.equals(folder, place.folder);
  }

  @Override
  public int hashCode() {
    return 31 * root.hashCode() + Objects.hashCode(folder);
  }
}
