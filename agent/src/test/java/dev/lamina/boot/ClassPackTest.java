package dev.lamina.boot;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lamina.build.ClassPackWriter;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClassPackTest {
  @TempDir Path folder;

  /** The entries are compressed, as in an app that has merged the agent's jar into its own. */
  private ZipFile jarOf(Map<String, byte[]> classFiles, String... leftOut) throws IOException {
    ClassPackWriter.write(classFiles, Set.of(), folder.resolve("private/classes"));
    Path jar = folder.resolve("app.jar");
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(jar));
        Stream<Path> files = Files.list(folder.resolve("private/classes"))) {
      for (Path file : files.toList()) {
        if (!List.of(leftOut).contains(file.getFileName().toString())) {
          out.putNextEntry(new ZipEntry("private/classes/" + file.getFileName()));
          Files.copy(file, out);
        }
      }
    }
    return new ZipFile(jar.toFile());
  }

  @Test
  void classesOfAnySizeComeBackAsTheyWent() throws IOException {
    Random random = new Random(1);
    Map<String, byte[]> classFiles = new LinkedHashMap<>();
    for (int i = 0; i < 500; i++) {
      byte[] bytes = new byte[i % 100 == 0 ? 300_000 : random.nextInt(5000)];
      random.nextBytes(bytes);
      classFiles.put("some.Class$" + i, bytes);
    }
    try (ZipFile jar = jarOf(classFiles)) {
      ClassPack pack = new ClassPack(jar);

      for (Map.Entry<String, byte[]> classFile : classFiles.entrySet()) {
        assertThat(pack.classFile(classFile.getKey()))
            .isEqualTo(ByteBuffer.wrap(classFile.getValue()));
        assertThat(pack.classFile(classFile.getKey() + "x")).isNull();
      }
    }
  }

  @Test
  void namesWithOneHashAreToldApart() throws IOException {
    assertThat(Stream.of("AaAa", "AaBB", "BBBB").map(String::hashCode).distinct()).hasSize(1);
    byte[] one = "one".getBytes(US_ASCII);
    byte[] two = "two".getBytes(US_ASCII);
    try (ZipFile jar = jarOf(Map.of("AaAa", one, "AaBB", two))) {
      ClassPack pack = new ClassPack(jar);

      assertThat(pack.classFile("AaAa")).isEqualTo(ByteBuffer.wrap(one));
      assertThat(pack.classFile("AaBB")).isEqualTo(ByteBuffer.wrap(two));
      assertThat(pack.classFile("BBBB")).isNull();
    }
  }

  @Test
  void aMissingBlockIsNamedAndIsNotTakenForAnUnknownClass() throws IOException {
    try (ZipFile jar = jarOf(Map.of("One", new byte[1]), "1")) {
      assertThatThrownBy(() -> new ClassPack(jar).classFile("One"))
          .isInstanceOf(FileNotFoundException.class)
          .hasMessageContainingAll("private/classes/1", "app.jar");
    }
  }

  @Test
  void aNameThatCouldNotBeReadBackFailsTheBuild() {
    assertThatThrownBy(() -> jarOf(Map.of("Größe", new byte[1])))
        .hasMessageContaining("more than ASCII");
  }
}
