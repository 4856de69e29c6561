package dev.lamina.integrations.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.TypeOf;
import dev.lamina.runtime.ConfigBuilder;
import dev.lamina.runtime.LoadedConfig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.context.config.ConfigDataEnvironmentPostProcessor;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.MutablePropertySources;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/** Generated files, read by Lamina and by Spring Boot. The manual lists where the two differ. */
class SameAsSpringTest {
  private static final int CASES = 300;
  private static final List<String> PROFILES = List.of("dev", "prod", "eu", "big");
  private static final List<String> KEYS =
      List.of("shop.zone", "shop.title", "shop.page-size", "shop.url");
  private static final List<String> MAP_KEYS =
      List.of("[/api/**]", "[a.b]", "[a.c]", "[https://x:1]", "[jo ann]", ".plain", "[Big]");

  @TempDir Path root;

  private final Random random = new Random(20);

  private String anyOf(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private String someProfiles() {
    List<String> all = new ArrayList<>(PROFILES);
    Collections.shuffle(all, random);
    return String.join(",", all.subList(0, 1 + random.nextInt(2)));
  }

  private String condition() {
    String one = anyOf(PROFILES);
    String other = anyOf(PROFILES);
    return anyOf(
        List.of(
            one,
            "!" + one,
            one + "," + other,
            one + " & " + other,
            "!(" + one + " | " + other + ")"));
  }

  /** A placeholder names only earlier keys, so that there is no cycle. */
  private String value(int earlierKeys) {
    String word = "w" + random.nextInt(1000);
    if (earlierKeys == 0) {
      return anyOf(List.of("north", "south"));
    }
    String earlier = KEYS.get(random.nextInt(earlierKeys));
    return anyOf(
        List.of(
            word,
            word + "-${" + earlier + "}",
            "${no.such:" + word + "}",
            "${no.such:${" + earlier + "}}",
            "${hostname:" + word + "}",
            "${SET_ONE:" + word + "} ${UNSET_ONE:" + word + "}",
            "${urls.${shop.zone}:" + word + "}"));
  }

  private Map<String, String> document(boolean hasAll) {
    Map<String, String> document = new LinkedHashMap<>();
    for (int i = 0; i < KEYS.size(); i++) {
      if (hasAll || random.nextBoolean()) {
        document.put(KEYS.get(i), value(i));
      }
    }
    for (int i = 0; i < 2; i++) {
      document.put("routes" + anyOf(MAP_KEYS), value(KEYS.size()));
    }
    return document;
  }

  private void write(Path file, Map<String, String> first) throws IOException {
    List<Map<String, String>> documents = new ArrayList<>(List.of(first));
    for (int i = random.nextInt(3); i > 0; i--) {
      Map<String, String> conditional = document(false);
      conditional.put("spring.config.activate.on-profile", condition());
      documents.add(conditional);
    }
    boolean isYaml = file.toString().endsWith(".yml");
    Function<Map.Entry<String, String>, String> line =
        entry ->
            isYaml
                ? '"' + entry.getKey() + "\": \"" + entry.getValue() + '"'
                : entry.getKey().replace(":", "\\:").replace(" ", "\\ ") + "=" + entry.getValue();
    Files.writeString(
        file,
        documents.stream()
            .map(
                document ->
                    document.entrySet().stream().map(line).collect(Collectors.joining("\n")))
            .collect(Collectors.joining(isYaml ? "\n---\n" : "\n#---\n")));
  }

  private Path generate(Path folder) throws IOException {
    String ending = anyOf(List.of(".yml", ".properties"));
    Map<String, String> base = document(true);
    base.put("urls.north", "found");
    for (String key :
        List.of("active", "include", "group." + anyOf(PROFILES), "group." + anyOf(PROFILES))) {
      if (random.nextBoolean()) {
        base.put("spring.profiles." + key, someProfiles());
      }
    }
    write(folder.resolve("application" + ending), base);
    for (String profile : PROFILES) {
      if (random.nextInt(4) > 0) {
        write(folder.resolve("application-" + profile + ending), document(false));
      }
    }
    return folder.resolve("application" + ending);
  }

  private static StandardEnvironment loadWithSpring(Path folder, Map<String, String> variables) {
    StandardEnvironment environment = new StandardEnvironment();
    MutablePropertySources sources = environment.getPropertySources();
    sources.replace(
        "systemEnvironment",
        new SystemEnvironmentPropertySource("systemEnvironment", new HashMap<>(variables)));
    sources.replace(
        "systemProperties",
        new MapPropertySource(
            "systemProperties", Map.of("spring.config.location", folder.toUri().toString())));
    ConfigDataEnvironmentPostProcessor.applyTo(environment);
    return environment;
  }

  @Test
  void profilesGroupsDocumentsBracketsAndPlaceholdersGiveTheSameValues() throws IOException {
    for (int i = 0; i < CASES; i++) {
      Path folder = Files.createDirectory(root.resolve("case" + i));
      Path base = generate(folder);
      Map<String, String> variables = new HashMap<>(Map.of("SET_ONE", "variable"));
      if (random.nextBoolean()) {
        variables.put("SPRING_PROFILES_ACTIVE", someProfiles());
      }
      StandardEnvironment spring = loadWithSpring(folder, variables);
      Binder binder = Binder.get(spring);
      String about =
          "case "
              + i
              + " in "
              + List.of(spring.getActiveProfiles())
              + " with "
              + variables
              + ":\n"
              + Files.readString(base);

      try (LoadedConfig lamina =
          ConfigBuilder.empty().variables(variables).source(base.toString()).build()) {
        for (String key : KEYS) {
          assertThat(lamina.get(key)).as(about).isEqualTo(binder.bind(key, String.class).get());
        }
        assertThat(lamina.get("routes", new TypeOf<Map<String, String>>() {}))
            .as(about)
            .isEqualTo(binder.bind("routes", Bindable.mapOf(String.class, String.class)).get());
      }
    }
  }
}
