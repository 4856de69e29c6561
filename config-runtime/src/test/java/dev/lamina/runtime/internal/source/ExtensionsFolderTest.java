package dev.lamina.runtime.internal.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lamina.ConfigException;
import dev.lamina.runtime.ConfigBuilder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExtensionsFolderTest {
  @TempDir Path folder;

  void assertRefused(String extensions, String source, String cause) {
    ConfigBuilder builder = ConfigBuilder.empty().directory(folder);
    assertThatThrownBy(builder.option("extensions", extensions).source(source)::build)
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining(cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"custom://store", "app.custom"})
  void missingFolderIsNamed(String source) {
    assertRefused("absent", source, "absent can't be listed");
  }

  @ParameterizedTest
  @ValueSource(strings = {"custom://store", "app.custom"})
  void damagedJarIsNamed(String source) throws IOException {
    Files.writeString(folder.resolve("half.jar"), "PK");
    assertRefused(".", source, "half.jar can't be read as a jar");
  }

  @ParameterizedTest
  @ValueSource(strings = {"custom://store", "app.custom"})
  void providerThatIsListedButAbsentIsNamed(String source) throws IOException {
    try (ZipOutputStream jar =
        new ZipOutputStream(Files.newOutputStream(folder.resolve("a.jar")))) {
      for (String service : List.of("SourceProvider", "Format")) {
        jar.putNextEntry(new ZipEntry("META-INF/services/dev.lamina.spi." + service));
        jar.write("com.example.Absent".getBytes(UTF_8));
      }
    }
    assertRefused(".", source, "com.example.Absent");
  }

  @Test
  void azureSourceWithoutItsJarSaysWhatToDo() {
    assertRefused(".", "keyvault://vault.azure.test", "lamina-azure");
  }
}
