package dev.lamina.smoke.guest;

import dev.lamina.smoke.Sandbox;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Packs a fat jar as Spring Boot's build plugins do, with Boot's own launcher. */
final class BootJar {
  private BootJar() {}

  static Path pack(Sandbox box, String mainClass, List<Path> libraries) throws IOException {
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().putValue("Manifest-Version", "1.0");
    manifest
        .getMainAttributes()
        .putValue("Main-Class", "org.springframework.boot.loader.launch.JarLauncher");
    manifest.getMainAttributes().putValue("Start-Class", mainClass);
    Path jar = box.folder.resolve("shop.jar");
    Path classes = box.folder.resolve("classes");
    try (JarOutputStream out =
            new JarOutputStream(new BufferedOutputStream(Files.newOutputStream(jar)), manifest);
        Stream<Path> files = Files.walk(classes)) {
      for (Path file : files.toList()) {
        String name = "BOOT-INF/" + box.folder.relativize(file).toString().replace('\\', '/');
        boolean isFolder = Files.isDirectory(file);
        store(out, isFolder ? name + "/" : name, isFolder ? new byte[0] : Files.readAllBytes(file));
      }
      for (Path library : libraries) {
        if (library.getFileName().toString().startsWith("spring-boot-loader")) {
          unpack(library, out);
        } else {
          store(out, "BOOT-INF/lib/" + library.getFileName(), Files.readAllBytes(library));
        }
      }
    }
    return jar;
  }

  private static void unpack(Path launcher, JarOutputStream out) throws IOException {
    try (ZipFile zip = new ZipFile(launcher.toFile())) {
      for (ZipEntry entry : zip.stream().toList()) {
        if (entry.getName().startsWith("org/")
            || entry.getName().startsWith("META-INF/services/")) {
          store(out, entry.getName(), zip.getInputStream(entry).readAllBytes());
        }
      }
    }
  }

  private static void store(JarOutputStream out, String name, byte[] bytes) throws IOException {
    CRC32 checksum = new CRC32();
    checksum.update(bytes);
    ZipEntry entry = new ZipEntry(name);
    entry.setMethod(ZipEntry.STORED);
    entry.setSize(bytes.length);
    entry.setCrc(checksum.getValue());
    out.putNextEntry(entry);
    out.write(bytes);
  }
}
