package dev.lamina.runtime.internal.check;

import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.scan.ClassScan;
import dev.lamina.runtime.internal.scan.ConstantPool;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URL;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.regex.Pattern;
import java.util.zip.ZipException;
import net.bytebuddy.jar.asm.ClassReader;
import org.jspecify.annotations.Nullable;

/** The jars and folders of an app, with those inside a Spring Boot jar and on its Class-Path. */
final class AppFiles implements Closeable {
  private static final List<String> NESTED_CLASSES =
      List.of("BOOT-INF/classes/", "WEB-INF/classes/");
  private static final Pattern NESTED_LIBRARY =
      Pattern.compile("(BOOT|WEB)-INF/lib(-provided)?/[^/]+\\.jar");

  private final Set<Path> seen = new HashSet<>();
  private final List<URL> urls = new ArrayList<>();
  private final List<JarFile> openJars = new ArrayList<>();
  private final List<NestedJar> nestedJars = new ArrayList<>();
  private final Map<String, ClassReader> classesWithSettings = new TreeMap<>();
  private final List<IOException> failures = new ArrayList<>();

  /** Adds all that can be read of a jar or folder. */
  void add(Path root) {
    try {
      if (!seen.add(root.toRealPath())) {
        return;
      }
      urls.add(root.toUri().toURL());
      if (Files.isDirectory(root)) {
        addFolder(root);
      } else {
        addJar(root);
      }
    } catch (ZipException e) {
      failures.add(
          new IOException(
              root + " is not a jar; give --app the app's jar or its folder of classes", e));
    } catch (IOException e) {
      failures.add(e);
    }
  }

  /** The folder may be a Spring Boot jar that has been unpacked, as in an image. */
  private void addFolder(Path root) throws IOException {
    for (String folder : NESTED_CLASSES) {
      if (Files.isDirectory(root.resolve(folder))) {
        urls.add(root.resolve(folder).toUri().toURL());
      }
    }
    Set<Path> libraries = new TreeSet<>();
    Files.walkFileTree(
        root.toRealPath(),
        new SimpleFileVisitor<>() {
          final Path start = root.toRealPath();

          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
            String name = file.toString();
            if (name.endsWith(".class") && Files.isRegularFile(file)) {
              try (InputStream in = Files.newInputStream(file)) {
                scan(in, name);
              } catch (IOException e) {
                failures.add(e);
              }
            } else if (name.endsWith(".jar")
                && NESTED_LIBRARY
                    .matcher(start.relativize(file).toString().replace('\\', '/'))
                    .matches()) {
              libraries.add(file);
            }
            return FileVisitResult.CONTINUE;
          }

          @Override
          public FileVisitResult visitFileFailed(Path file, IOException e) {
            failures.add(e);
            return FileVisitResult.CONTINUE;
          }
        });
    libraries.forEach(this::add);
  }

  private void addJar(Path file) throws IOException {
    JarFile jar = new JarFile(file.toFile(), false);
    openJars.add(jar);
    List<? extends JarEntry> entries = jar.stream().toList();
    for (String folder : NESTED_CLASSES) {
      if (entries.stream().anyMatch(entry -> entry.getName().startsWith(folder))) {
        urls.add(URI.create("jar:" + file.toUri() + "!/" + folder).toURL());
      }
    }
    List<NestedJar> libraries = new ArrayList<>();
    for (JarEntry entry : entries) {
      if (entry.getName().endsWith(".class")) {
        try (InputStream in = jar.getInputStream(entry)) {
          scan(in, file + "!/" + entry.getName());
        }
      } else if (NESTED_LIBRARY.matcher(entry.getName()).matches()) {
        libraries.add(new NestedJar(jar, entry));
      }
    }
    for (NestedJar library : libraries) {
      nestedJars.add(library);
      library.scan(
          (name, content) -> {
            if (name.endsWith(".class")) {
              scan(content, library.name() + "!/" + name);
            }
          });
    }
    addReferenced(file, jar.getManifest());
    if (libraries.isEmpty()) {
      jar.close();
    }
  }

  private void addReferenced(Path jar, @Nullable Manifest manifest) {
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

  private void scan(InputStream in, String place) throws IOException {
    byte[] classFile = in.readNBytes(Limits.FILE_BYTES);
    try {
      if (ConstantPool.mentionsSetting(classFile)) {
        ClassReader reader = ClassScan.reader(classFile);
        classesWithSettings.putIfAbsent(reader.getClassName().replace('/', '.'), reader);
      }
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      failures.add(new IOException(place + " is not a valid class file; build the app again", e));
    }
  }

  AppCopyLoader newLoader() {
    return new AppCopyLoader(urls, nestedJars);
  }

  Map<String, ClassReader> classesWithSettings() {
    return classesWithSettings;
  }

  /** Returns why some jars, folders or class files were left out. */
  List<IOException> failures() {
    return failures;
  }

  @Override
  public void close() throws IOException {
    for (JarFile jar : openJars) {
      jar.close();
    }
  }
}
