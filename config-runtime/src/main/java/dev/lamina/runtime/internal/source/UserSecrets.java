package dev.lamina.runtime.internal.source;

import dev.lamina.runtime.internal.format.Formats;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.spi.Entries;
import dev.lamina.spi.Source;
import dev.lamina.spi.SourceContext;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A developer's own secrets: a JSON file outside the project, found by {@code Lamina:SecretsId}.
 */
public final class UserSecrets extends SourceSet {
  public static final String ID_KEY = "Lamina:SecretsId";

  private final SourceContext context;
  private final ProcessInfo process;
  private final Formats formats;
  private @Nullable List<Source> sources;

  UserSecrets(SourceContext context, ProcessInfo process, Formats formats) {
    this.context = context;
    this.process = process;
    this.formats = formats;
  }

  /**
   * Returns the file for an id.
   *
   * @throws IllegalArgumentException if the id can't be a folder's name
   */
  public static Path file(String id, ProcessInfo process) {
    if (!id.matches("[A-Za-z0-9][A-Za-z0-9._-]{0,127}")) {
      throw new IllegalArgumentException(
          ID_KEY + " can't name a folder; use only letters, digits, dots and dashes");
    }
    String home = process.variables().getOrDefault("HOME", "");
    return Path.of(home.isEmpty() ? System.getProperty("user.home") : home)
        .toAbsolutePath()
        .resolve(Path.of(".lamina", "secrets", id, "secrets.json"));
  }

  @Override
  public List<Source> sources() {
    if (sources == null) {
      Optional<String> id = context.setting(ID_KEY);
      sources = id.isEmpty() ? List.of() : List.of(open(id.get()));
    }
    return sources;
  }

  private Source open(String id) {
    try {
      return new AllSecret(new FileSource(file(id, process), "user secrets", "json", formats));
    } catch (IllegalArgumentException e) {
      return FixedSources.refused("user secrets", String.valueOf(e.getMessage()));
    }
  }

  @Override
  public boolean isOptional(Source source) {
    return true;
  }

  @Override
  public Layer.Kind kind() {
    return Layer.Kind.STORE;
  }

  @Override
  public int pass() {
    return USER_SECRETS_PASS;
  }

  private record AllSecret(Source file) implements Source {
    @Override
    public String name() {
      return file.name();
    }

    @Override
    public void read(Entries out) throws IOException {
      file.read(out.secret());
    }

    @Override
    public boolean changed() throws IOException {
      return file.changed();
    }

    @Override
    public List<Path> paths() {
      return file.paths();
    }
  }
}
