package dev.lamina.benchmarks.apps;

import com.netflix.archaius.api.config.CompositeConfig;
import com.netflix.archaius.api.exceptions.ConfigException;
import com.netflix.archaius.config.DefaultCompositeConfig;
import com.netflix.archaius.config.MapConfig;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import io.avaje.config.Configuration;
import io.smallrye.config.PropertiesConfigSource;
import io.smallrye.config.SmallRyeConfig;
import io.smallrye.config.SmallRyeConfigBuilder;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Properties;
import java.util.function.UnaryOperator;
import org.springframework.core.env.PropertiesPropertySource;
import org.springframework.core.env.StandardEnvironment;

/** The other libraries. Each lays {@code top.properties} over {@code base.properties}. */
public enum Peer {
  LIGHTBEND("Lightbend Config", "typesafe"),
  SMALLRYE("SmallRye Config", "smallrye|microprofile|jboss|jakarta|ow2"),
  ARCHAIUS("Archaius", "archaius|commons-lang|commons-codec|slf4j-api|javax"),
  AVAJE("avaje-config", "avaje"),
  SPRING("Spring Environment", "spring-core|commons-logging");

  private final String label;
  private final String jars;

  Peer(String label, String jars) {
    this.label = label;
    this.jars = jars;
  }

  /** Loads the two files of a folder, and returns the way to read a key. */
  public UnaryOperator<String> load(Path folder) throws IOException {
    Path base = folder.resolve("base.properties");
    Path top = folder.resolve("top.properties");
    return switch (this) {
      case LIGHTBEND -> Lightbend.load(base, top);
      case SMALLRYE -> Smallrye.load(base, top);
      case ARCHAIUS -> Archaius.load(base, top);
      case AVAJE -> Avaje.load(base, top);
      case SPRING -> Spring.load(base, top);
    };
  }

  // A class for each, so that a JVM with one peer's jars loads nothing of the others.
  static final class Lightbend {
    static UnaryOperator<String> load(Path base, Path top) {
      return config(base, top)::getString;
    }

    static Config config(Path base, Path top) {
      return ConfigFactory.parseFile(top.toFile())
          .withFallback(ConfigFactory.parseFile(base.toFile()))
          .resolve();
    }
  }

  static final class Smallrye {
    static UnaryOperator<String> load(Path base, Path top) throws IOException {
      SmallRyeConfig config = builder(base, top).build();
      return key -> config.getValue(key, String.class);
    }

    static SmallRyeConfigBuilder builder(Path base, Path top) throws IOException {
      return new SmallRyeConfigBuilder()
          .addDefaultInterceptors()
          .withSources(
              new PropertiesConfigSource(base.toUri().toURL(), 100),
              new PropertiesConfigSource(top.toUri().toURL(), 200));
    }
  }

  static final class Archaius {
    static UnaryOperator<String> load(Path base, Path top) throws IOException {
      return config(base, top)::getString;
    }

    static CompositeConfig config(Path base, Path top) throws IOException {
      try {
        return DefaultCompositeConfig.builder()
            .withConfig("top", MapConfig.from(properties(top)))
            .withConfig("base", MapConfig.from(properties(base)))
            .build();
      } catch (ConfigException e) {
        throw new IOException(e);
      }
    }
  }

  private static final class Avaje {
    static UnaryOperator<String> load(Path base, Path top) {
      return Configuration.builder().load(base.toFile()).load(top.toFile()).build()::get;
    }
  }

  static final class Spring {
    static UnaryOperator<String> load(Path base, Path top) throws IOException {
      return environment(base, top)::getRequiredProperty;
    }

    static StandardEnvironment environment(Path base, Path top) throws IOException {
      StandardEnvironment environment = new StandardEnvironment();
      environment
          .getPropertySources()
          .addFirst(new PropertiesPropertySource("base", properties(base)));
      environment
          .getPropertySources()
          .addFirst(new PropertiesPropertySource("top", properties(top)));
      return environment;
    }
  }

  /** Returns a pattern for the paths of the jars that it needs. */
  public String jars() {
    return jars;
  }

  static Properties properties(Path file) throws IOException {
    Properties properties = new Properties();
    try (InputStream in = Files.newInputStream(file)) {
      properties.load(in);
    }
    return properties;
  }

  @Override
  public String toString() {
    return label;
  }
}
