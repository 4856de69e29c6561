package dev.lamina.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.lamina.runtime.internal.options.Option;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Keeps the manual and the top-level pages true: their Java compiles, and their links resolve. */
class ManualTest {
  private static final Path DOCS = Path.of("../docs");
  private static final String IMPORTS =
      """
      import dev.lamina.*; import dev.lamina.runtime.*; import dev.lamina.spi.*;
      import jakarta.validation.constraints.*;
      import java.io.*; import java.net.*; import java.time.*; import java.util.*;
      """;

  /** What a fragment may use without declaring it. */
  private static final String AROUND_A_FRAGMENT =
      """
      class Fragment%d {
        record Pool(int maxSize) {}
        static class Checkout {}
        Config config;
        void run(String[] args) throws Exception {
      %s
        }
      }
      """;

  @TempDir static Path classes;

  private static List<Path> pages() throws IOException {
    try (Stream<Path> manual = Files.walk(DOCS);
        Stream<Path> topLevel = Files.list(Path.of(".."))) {
      return Stream.concat(manual, topLevel)
          .filter(page -> page.toString().endsWith(".md"))
          .toList();
    }
  }

  private static List<String> matches(String regex, Path page) throws IOException {
    return Pattern.compile(regex)
        .matcher(Files.readString(page))
        .results()
        .map((MatchResult match) -> match.group(1))
        .toList();
  }

  @BeforeAll
  static void everyJavaExampleCompiles() throws IOException {
    List<String> arguments = new ArrayList<>(List.of("-proc:none", "-d", classes.toString()));
    for (Path page : pages()) {
      String owner = page.getFileName().toString().replaceAll("\\W|md$", "");
      for (String example : matches("(?s)```java\n(.*?)```", page)) {
        if (example.contains("@Test") || example.startsWith("package ")) {
          // These need the built jar, and the smoke tests run them.
          continue;
        }
        Matcher type = Pattern.compile("(?m)^public class (\\w+)").matcher(example);
        boolean isClass = type.find();
        Path file =
            classes
                .resolve(owner)
                .resolve((isClass ? type.group(1) : "Fragment" + arguments.size()) + ".java");
        String body = isClass ? example : AROUND_A_FRAGMENT.formatted(arguments.size(), example);
        Files.createDirectories(file.getParent());
        arguments.add(
            Files.writeString(file, "package " + owner + ";" + IMPORTS + body).toString());
      }
    }
    ByteArrayOutputStream messages = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(null, messages, messages, arguments.toArray(String[]::new));
    assertThat(status).as(messages.toString(UTF_8)).isZero();
  }

  @Test
  void theExampleSourceAndFormatWork(@TempDir Path folder) throws IOException {
    Path services = Files.createDirectories(classes.resolve("META-INF/services"));
    Files.writeString(services.resolve("dev.lamina.spi.SourceProvider"), "extending.WebProvider");
    Files.writeString(services.resolve("dev.lamina.spi.Format"), "extending.TabFormat");
    Files.writeString(folder.resolve("appsettings.tsv"), "Web:Token\tletmein\nWeb:Poll\t20ms\n");
    AtomicReference<String> json = new AtomicReference<>("{\"zone\": \"a\"}");
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        request -> {
          boolean isKnown = "letmein".equals(request.getRequestHeaders().getFirst("Authorization"));
          request.sendResponseHeaders(isKnown ? 200 : 403, 0);
          request.getResponseBody().write(json.get().getBytes(UTF_8));
          request.close();
        });
    server.start();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {classes.toUri().toURL()});
        LoadedConfig config =
            ConfigBuilder.standard()
                .variables(Map.of())
                .classLoader(loader)
                .directory(folder)
                .source("web:http://127.0.0.1:" + server.getAddress().getPort() + "/shop.json")
                .build()) {
      assertThat(config.explain("web:poll").toString()).contains("appsettings.tsv:2");
      assertThat(config.get("zone")).isEqualTo("a");
      json.set("{\"zone\": \"b\"}");
      Awaitility.await().until(() -> config.get("zone").equals("b"));
    } finally {
      server.stop(0);
    }
  }

  @Test
  void theOptionReferenceIsTheDefinitions() throws IOException {
    assertThat(matches("(?m)^(\\| `\\w+` .*)$", DOCS.resolve("reference/options.md")))
        .map(row -> row.replaceAll(" +", " "))
        .containsExactlyElementsOf(Arrays.stream(Option.values()).map(ManualTest::row).toList());
  }

  private static String row(Option option) {
    String fallback = option.fallback().isEmpty() ? "" : "`" + option.fallback() + "`";
    return "| `%s` | %s | %s | %s |"
        .formatted(
            option.label(), fallback, option.isRepeatable() ? "yes" : "", option.description())
        .replaceAll(" +", " ");
  }

  @Test
  void everyLinkLeadsToAPageAndAHeading() throws IOException {
    for (Path page : pages()) {
      for (String link : matches("]\\((?!http)([^) ]+)\\)", page)) {
        String[] parts = link.split("#", 2);
        Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
        assertThat(target).as("%s in %s", link, page).exists();
        if (parts.length > 1) {
          assertThat(matches("(?m)^#+ (.*)", target))
              .map(
                  heading ->
                      heading.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").replace(' ', '-'))
              .as("%s in %s", link, page)
              .contains(parts[1]);
        }
      }
    }
  }
}
