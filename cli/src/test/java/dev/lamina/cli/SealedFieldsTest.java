package dev.lamina.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.lamina.Setting;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the commands make of sealed types, builders and defaults with placeholders. */
class SealedFieldsTest {
  private static final String SHOP =
      """
      import dev.lamina.*;

      public class Shop {
        sealed interface Store {}
        record Disk(int size) implements Store {}
        @Name("s3") record Cloud(String size) implements Store {}
        interface Retry {
          static Builder builder() { return null; }
          interface Builder { Builder times(int times); Retry build(); }
        }

        @Setting("store") static Store store;
        @Setting("spare") static Store spare = new Disk(1);
        @Setting("retry") static Retry retry;
        @Setting("dir") @Default("${user.home}/cache") static String dir;
      }
      """;

  @TempDir static Path classes;
  @TempDir Path folder;

  @BeforeAll
  static void compileApp() throws Exception {
    Path source = Files.writeString(classes.resolve("Shop.java"), SHOP);
    Path api = Path.of(Setting.class.getProtectionDomain().getCodeSource().getLocation().toURI());
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", "-cp", api.toString(), source.toString()))
        .isZero();
  }

  @Test
  void theSchemaHasEachSubtypesKeysUnderItsName() throws Exception {
    JsonNode store =
        new ObjectMapper()
            .readTree(new Shell(folder).run("schema", "--app=" + classes).ok())
            .at("/properties/store");
    assertThat(store.at("/properties/type/examples")).hasToString("[\"Disk\",\"s3\"]");
    assertThat("disk").matches(store.at("/allOf/0/if/properties/type/pattern").asText());
    assertThat(store.at("/allOf/0/then/properties/size/type").toString()).contains("integer");
    assertThat(store.at("/allOf/1/then/properties/size/type").toString())
        .contains("string")
        .doesNotContain("integer");
  }

  @Test
  void initAsksForTheTypeAndKeepsOtherDefaults() throws Exception {
    assertThat(new Shell(folder).run("init", "--app=" + classes, "--output", "-").ok())
        .isEqualToIgnoringWhitespace(
            """
            {"store": {"type": null}, "spare": null, "retry": {"times": null}, "dir": null}
            """);
  }
}
