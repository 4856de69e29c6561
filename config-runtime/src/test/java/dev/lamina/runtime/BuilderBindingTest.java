package dev.lamina.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BuilderBindingTest {
  private static final String SOURCE =
      """
      import java.util.*;
      import lombok.*;
      @Value @Builder @AllArgsConstructor class Mail {
        @NonNull String host; @Builder.Default int port = 25; @Singular List<String> tags; Optional<String> user;
        @dev.lamina.Name("pin") @dev.lamina.Secret Integer code;
        Mail(String host) { this(host, 0, null, null, null); }
      }
      @Value @Builder class Guard { String host; @Builder.Default List<String> deny = List.of("root"); }
      @Data @Builder @AllArgsConstructor class ByHand { String host; @Builder.Default int port = 25; ByHand() {} }
      @ToString @lombok.experimental.SuperBuilder class Base { @Builder.Default int size = 3; String name; }
      @ToString(callSuper = true) @lombok.experimental.SuperBuilder class Derived extends Base {
        int extra;
      }
      """;

  @TempDir static Path folder;
  private static CompiledTypes types;

  abstract static class Retry {
    abstract String describe();

    static Builder builder() {
      return new Builder(1, "steady");
    }

    record Builder(int times, String mode) {
      Builder setTimes(int other) {
        return new Builder(other, mode);
      }

      Builder withMode(String other) {
        return new Builder(times, other);
      }

      Builder from(Retry other) {
        return withMode(other.describe());
      }

      Retry build() {
        return new Retry() {
          @Override
          String describe() {
            return times + " " + mode;
          }
        };
      }
    }
  }

  static class TwoArguments {
    TwoArguments(String host, int port) {}
  }

  @BeforeAll
  static void compile() throws Exception {
    String lombok = CompiledTypes.pathOf("lombok.Builder");
    types =
        new CompiledTypes(
            folder,
            "javac",
            "-parameters",
            "-processorpath",
            lombok,
            "-cp",
            CompiledTypes.CLASS_PATH,
            Files.writeString(folder.resolve("Types.java"), SOURCE).toString());
  }

  @AfterAll
  static void close() throws Exception {
    types.close();
  }

  @Test
  void aBuilderKeepsItsDefaults() throws Exception {
    assertThat(types.bind("Mail", "{host: h, tags: [a], pin: 7}"))
        .isEqualTo("Mail(host=h, port=25, tags=[a], user=Optional.empty, code=7)");
    assertThat(types.bind("Derived", "{name: n, extra: 1}"))
        .isEqualTo("Derived(super=Base(size=3, name=n), extra=1)");
  }

  @Test
  void whatBuildThrowsRefusesTheValue() {
    assertThatThrownBy(() -> types.bind("Mail", "{port: 1}"))
        .hasMessageContaining("Mail refused it: host");
  }

  @Test
  void aSecretFieldIsNotQuoted() {
    assertThatThrownBy(() -> types.bind("Mail", "{host: h, pin: planted}"))
        .hasMessageContaining("v:pin")
        .hasMessageNotContaining("planted");
  }

  @Test
  void aConstructorDoesNotLoseABuilderDefault() throws Exception {
    assertThat(types.bind("Guard", "{host: h}")).isEqualTo("Guard(host=h, deny=[root])");
    assertThat(types.bind("ByHand", "{host: h}")).isEqualTo("ByHand(host=h, port=25)");
    assertThat(types.bind("ByHand", "{port: 0}")).isEqualTo("ByHand(host=null, port=0)");
  }

  @Test
  void settersMayHavePrefixesAndReturnANewBuilder() {
    assertThat(Rig.of("v: {times: 3}").get("v", Retry.class).describe()).isEqualTo("3 steady");
    assertThat(Rig.of("v: {mode: m, from: x}").get("v", Retry.class).describe()).isEqualTo("1 m");
  }

  @Test
  void theMessageNamesTheFlagOnlyWhereItWouldHelp() {
    assertThatThrownBy(() -> Rig.of("v.a: 1").get("v", TwoArguments.class))
        .hasMessageContaining("-parameters");
    assertThatThrownBy(() -> Rig.of("v.a: 1").get("v", Runnable.class))
        .hasMessageNotContaining("-parameters");
  }
}
