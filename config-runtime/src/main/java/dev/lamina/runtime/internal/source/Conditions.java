package dev.lamina.runtime.internal.source;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Names;
import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerEntry;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Decides which parts of a document count in the environments: the whole, by Spring's keys, and
 * single sections, by Quarkus's prefixes. A condition is not itself a key.
 */
final class Conditions {
  private static final Key ACTIVATE = Key.of("spring.config.activate");
  private static final Key ON_PROFILE = ACTIVATE.resolve("on-profile");
  private static final Key ON_PLATFORM = ACTIVATE.resolve("on-cloud-platform");
  private static final Key IMPORT = Key.of("spring.config.import");

  private final Environments environments;
  private final List<Fault> faults;

  private Conditions(Environments environments, List<Fault> faults) {
    this.environments = environments;
    this.faults = faults;
  }

  /** Returns the layers that a document gives, lowest first. */
  static List<Layer> apply(Layer document, Environments environments, List<Fault> faults) {
    Conditions conditions = new Conditions(environments, faults);
    Layer active = conditions.ifActive(document);
    return active == null ? List.of() : conditions.withPrefixedSections(active);
  }

  private @Nullable Layer ifActive(Layer document) {
    // A store's keys are one document, which a stray key must not take away.
    boolean isFile = document.kind() == Layer.Kind.FILE;
    List<LayerEntry> profiles = new ArrayList<>();
    boolean isOnPlatform = true;
    Layer rest = document;
    for (LayerEntry entry : document.entries(ACTIVATE)) {
      if (entry.key().startsWith(ON_PROFILE)) {
        profiles.add(entry);
      } else if (isFile && entry.key().equals(ON_PLATFORM)) {
        isOnPlatform = isOnPlatform(entry);
        rest = rest.without(ON_PLATFORM);
      } else if (isFile && entry.value() != null) {
        faults.add(
            Fault.error(
                placeOf(entry),
                entry.key().toString(),
                "is no condition; write on-profile or on-cloud-platform"));
      }
    }
    for (LayerEntry entry :
        isFile ? document.entries(Environments.PROFILES) : List.<LayerEntry>of()) {
      // Before Spring Boot 2.4, the condition was the value of spring.profiles itself.
      if (entry.key().depth() == 2
          || (entry.key().depth() == 3 && Names.index(entry.key().name()) >= 0)) {
        profiles.add(entry);
      }
    }
    boolean isConditional = false;
    boolean matches = false;
    for (LayerEntry entry : profiles) {
      String expression = entry.value();
      if (expression != null && !expression.isBlank()) {
        isConditional = true;
        matches |= matches(expression, entry);
        rest =
            rest.without(entry.key().startsWith(ON_PROFILE) ? ON_PROFILE : Environments.PROFILES);
      }
    }
    List<LayerEntry> imports = isFile ? document.entries(IMPORT) : List.of();
    if (!imports.isEmpty()) {
      String message = "is not followed by Lamina; name each file with the source option";
      faults.add(Fault.note(placeOf(imports.get(0)), IMPORT.toString(), message));
    }
    return isOnPlatform && (matches || !isConditional) ? rest : null;
  }

  private boolean matches(String expression, LayerEntry entry) {
    try {
      return ProfileExpression.matches(expression, environments);
    } catch (IllegalArgumentException malformed) {
      String message = "is no profile expression; write prod, \"dev, test\" or \"!prod\"";
      faults.add(Fault.error(placeOf(entry), entry.key().toString(), message));
      return false;
    }
  }

  private boolean isOnPlatform(LayerEntry entry) {
    String platform = Objects.requireNonNullElse(entry.value(), "").strip();
    if (platform.equalsIgnoreCase("kubernetes")) {
      return environments.isKubernetes();
    } else if (!platform.isEmpty()) {
      String message =
          "names a platform that Lamina can't tell, so its document is left out; use on-profile";
      faults.add(Fault.doubt(placeOf(entry), entry.key().toString(), message));
    }
    return platform.isEmpty();
  }

  /** A later environment ranks higher, and within one, {@code %dev} above {@code %dev,test}. */
  private List<Layer> withPrefixedSections(Layer document) {
    Map<Long, Layer> lifted = new TreeMap<>();
    Layer plain = document;
    for (Key section :
        document.kind() == Layer.Kind.FILE ? document.sectionsStartingWith('%') : List.<Key>of()) {
      List<String> names = Environments.split(section.name().substring(1));
      long rank = -1;
      for (String name : names) {
        rank = Math.max(rank, environments.indexOf(name));
      }
      if (rank >= 0) {
        lifted.put(
            (rank << 32) + (names.size() == 1 ? 1L << 31 : 0) + lifted.size(),
            document.lift(section));
      } else if (names.contains("prod")
          && environments.indexOf(Option.ENVIRONMENT.fallback()) >= 0) {
        List<LayerEntry> entries = document.entries(section);
        String message = "does not count, since prod is not Production; give environment=prod";
        faults.add(
            Fault.note(
                entries.isEmpty() ? document.name() : placeOf(entries.get(0)),
                section.name(),
                message));
      }
      plain = plain.without(section);
    }
    List<Layer> layers = new ArrayList<>(List.of(plain));
    layers.addAll(lifted.values());
    return layers;
  }

  private static String placeOf(LayerEntry entry) {
    return Fault.place(entry.source(), entry.line());
  }
}
