package dev.lamina.cli.app;

import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.scan.ClassScan;
import dev.lamina.runtime.internal.scan.ConstantPool;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import java.util.zip.ZipException;
import net.bytebuddy.jar.asm.ClassReader;
import org.jspecify.annotations.Nullable;

/** The jars and folders of an app, with those inside a Spring Boot jar and on its Class-Path. */
final class AppFiles implements Closeable {
  private static final List<String> NESTED_CLASSES =
      List.of("BOOT-INF/classes/", "WEB-INF/classes/");

  private final Set<Path> seen = new HashSet<>();
  private final List<URL> urls = new ArrayList<>();
  private final List<Path> unpacked = new ArrayList<>();
  private final Map<String, ClassReader> classesWithSettings = new TreeMap<>();

  void add(Path root) throws IOException {
    if (!seen.add(root.toRealPath())) {
      return;
    }
    urls.add(root.toUri().toURL());
    if (!Files.isDirectory(root)) {
      addJar(root);
      return;
    }
    try (Stream<Path> files = Files.walk(root)) {
      for (Path file :
          files
              .filter(one -> one.toString().endsWith(".class") && Files.isRegularFile(one))
              .toList()) {
        try (InputStream in = Files.newInputStream(file)) {
          scanClassFile(in, file.toString());
        }
      }
    }
  }

  private void addJar(Path file) throws IOException {
    try (JarFile jar = new JarFile(file.toFile(), false)) {
      List<? extends JarEntry> entries = jar.stream().toList();
      for (String folder : NESTED_CLASSES) {
        if (entries.stream().anyMatch(entry -> entry.getName().startsWith(folder))) {
          urls.add(URI.create("jar:" + file.toUri() + "!/" + folder).toURL());
        }
      }
      for (JarEntry entry : entries) {
        if (entry.getName().endsWith(".class")) {
          try (InputStream in = jar.getInputStream(entry)) {
            scanClassFile(in, file + "!/" + entry.getName());
          }
        }
      }
      for (JarEntry entry : entries) {
        if (entry.getName().matches("(BOOT|WEB)-INF/lib(-provided)?/[^/]+\\.jar")) {
          add(unpack(jar, entry));
        }
      }
      addReferenced(file, jar.getManifest());
    } catch (ZipException e) {
      throw new IOException(
          file + " is not a jar; give --app the app's jar or its folder of classes", e);
    }
  }

  /** A class loader can read a folder inside a jar, but not a jar inside a jar. */
  private Path unpack(JarFile jar, JarEntry library) throws IOException {
    Path copy = Files.createTempFile("lamina-app", ".jar");
    unpacked.add(copy);
    try (InputStream in = jar.getInputStream(library);
        OutputStream out = Files.newOutputStream(copy)) {
      in.transferTo(out);
    }
    return copy;
  }

  private void addReferenced(Path jar, @Nullable Manifest manifest) throws IOException {
    String references =
        manifest == null ? null : manifest.getMainAttributes().getValue("Class-Path");
    for (String reference :
        references == null ? new String[0] : references.strip().split(" +", -1)) {
      try {
        URI address = jar.toUri().resolve(reference);
        if (!reference.isEmpty()
            && address.getScheme().equals("file")
            && Files.exists(Path.of(address))) {
          add(Path.of(address));
        }
      } catch (IllegalArgumentException notAFile) {
        // The JVM skips such a reference too.
      }
    }
  }

  private void scanClassFile(InputStream in, String place) throws IOException {
    byte[] classFile = in.readNBytes(Limits.FILE_BYTES);
    try {
      if (ConstantPool.mentionsSetting(classFile)) {
        ClassReader reader = ClassScan.reader(classFile);
        classesWithSettings.putIfAbsent(reader.getClassName().replace('/', '.'), reader);
      }
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      throw new IOException(place + " is not a valid class file; build the app again", e);
    }
  }

  URL[] urls() {
    return urls.toArray(URL[]::new);
  }

  Map<String, ClassReader> classesWithSettings() {
    return classesWithSettings;
  }

  @Override
  public void close() throws IOException {
    for (Path copy : unpacked) {
      Files.deleteIfExists(copy);
    }
  }
}
