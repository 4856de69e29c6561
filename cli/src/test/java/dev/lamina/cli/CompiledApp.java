package dev.lamina.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.Setting;
import jakarta.validation.constraints.Min;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.tools.ToolProvider;

/** Compiles an app for {@code --app}. */
final class CompiledApp {
  private CompiledApp() {}

  /** Takes the members of a class {@code Shop}, and returns the flag. */
  static String flagFor(Path folder, String members) throws IOException, URISyntaxException {
    String imports =
        "import dev.lamina.*; import jakarta.validation.constraints.*; import java.time.*; import java.util.*;";
    Path source =
        Files.writeString(folder.resolve("Shop.java"), imports + "class Shop {" + members + "}");
    String validation = locationOf(Min.class);
    String classPath = locationOf(Setting.class) + File.pathSeparator + validation;
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", "-cp", classPath, source.toString()))
        .isZero();
    return "--app=" + folder + File.pathSeparator + validation;
  }

  private static String locationOf(Class<?> type) throws URISyntaxException {
    return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI()).toString();
  }
}
