package dev.lamina.integrations.spring.context;

import dev.lamina.runtime.internal.secrets.Credentials;
import java.io.File;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.FileSystemResource;
import org.springframework.core.io.Resource;

/** Where one of Spring's resources is. Boot wraps them, so they are told by their descriptions. */
public final class ResourceNames {
  private static final Pattern DESCRIPTION =
      Pattern.compile("(class path resource|file|URL|ServletContext resource|path) \\[(.*)]");

  private ResourceNames() {}

  public static String nameOf(Resource resource) {
    return nameOf(resource.getDescription());
  }

  /** Returns a name as Lamina's own sources have them, and any other description as it is. */
  public static String nameOf(String description) {
    Matcher parts = DESCRIPTION.matcher(description);
    if (!parts.matches()) {
      return description;
    } else if (parts.group(1).startsWith("class")) {
      return "classpath:" + parts.group(2);
    }
    String path = parts.group(2).replaceFirst("^file:(//)?", "");
    String here = Path.of("").toAbsolutePath() + File.separator;
    return Credentials.maskInside(path.startsWith(here) ? path.substring(here.length()) : path)
        .replaceFirst("^(\\./)+", "");
  }

  /** Says whether it is a file or lies in a jar, and is not fetched from some server. */
  public static boolean isLocal(Resource resource) {
    return isLocal(resource.getDescription());
  }

  public static boolean isLocal(String description) {
    Matcher parts = DESCRIPTION.matcher(description);
    return parts.matches()
        && (!parts.group(1).equals("URL") || parts.group(2).matches("(file|jar|vfs):.*"));
  }

  public static @Nullable Path pathOf(Resource resource) {
    try {
      return resource.isFile() ? resource.getFile().toPath().toAbsolutePath() : null;
    } catch (IOException | InvalidPathException noFile) {
      return null;
    }
  }

  /** Finds a resource again of which Spring has kept only the description. */
  public static @Nullable Resource find(
      String description, ConfigurableApplicationContext context) {
    Matcher parts = DESCRIPTION.matcher(description);
    if (!parts.matches() || !isLocal(description)) {
      return null;
    }
    return switch (parts.group(1)) {
      case "class path resource" -> new ClassPathResource(parts.group(2), context.getClassLoader());
      case "file", "path" -> new FileSystemResource(parts.group(2));
      default -> context.getResource(parts.group(2));
    };
  }
}
