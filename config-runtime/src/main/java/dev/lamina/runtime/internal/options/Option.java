package dev.lamina.runtime.internal.options;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The definition of each option. The manual's reference is checked against it. */
public enum Option {
  ENVIRONMENT(
      "environment",
      "Production",
      "The environments whose file variants load: `prod` or `prod,eu`"),
  DIR("dir", "", "The folder of `appsettings.*`, and the base of relative paths"),
  SOURCE("source", "", "A further file, folder or store; later ones win"),
  ENV_PREFIX("envPrefix", "", "Read only the variables that start with this, and remove it"),
  ENV_NAMES(
      "envNames", "exact", "With `relaxed`, `DB_URL` sets the key `db:url` of a file or field"),
  SWITCH("switch", "", "Map an argument to a key: `-p=server:port`"),
  LISTS("lists", "replace", "`merge` combines lists by index"),
  ENCODING("encoding", "", "The charset of files that are not Unicode"),
  DEBOUNCE("debounce", "100ms", "The quiet time before a reload"),
  POLL("poll", "2s", "How often content is compared, behind the file events"),
  WATCH("watch", "true", "`false` turns off file events, polling and store watches"),
  OVERRIDES("overrides", "all", "`none`, or a key prefix that may be overridden"),
  FLEET(
      "fleet",
      "",
      "The prefix in etcd through which `--fleet` reaches this JVM: `etcd://HOST:2379/lamina/shop/`"),
  STATE("state", "", "The folder for persisted overrides and caches of stores"),
  KEY_FILE("keyFile", "", "The key for the secrets kept in `state`"),
  MASK("mask", "", "A further pattern of secret keys; `*` matches any text"),
  UNMASK("unmask", "", "A pattern of keys that are not secret, whatever their names suggest"),
  UNMASK_SOURCE(
      "unmaskSource",
      "",
      "A pattern of the app's own sources that are judged like files, and not masked whole"),
  OBSERVE(
      "observe",
      "",
      "A file or `classpath:` resource of the app's own to show, with an optional `FORMAT:`; `none` shows none"),
  BEANS(
      "beans",
      "overrides",
      "What reaches Spring Boot's beans: `live` adds edits, `off` is nothing"),
  CHECK(
      "check",
      "off",
      "`start` checks all of the app's settings before `main`, and each change against them"),
  STRICT("strict", "false", "Make warnings errors"),
  JMX("jmx", "auto", "`eager` creates the MBean server at start; `off` registers nothing"),
  EXTENSIONS("extensions", "", "A folder of jars with sources, formats and drivers"),
  ENABLED("enabled", "true", "`false` makes the agent do nothing at all"),
  VERBOSE("verbose", "false", "Say on stderr what is loaded, woven and changed");

  private final String label;
  private final String fallback;
  private final String description;

  Option(String label, String fallback, String description) {
    this.label = label;
    this.fallback = fallback;
    this.description = description;
  }

  /** Finds an option by any spelling: envPrefix, env-prefix, ENV_PREFIX. */
  public static @Nullable Option named(String name) {
    String plain = name.replace("_", "").replace("-", "").toLowerCase(Locale.ROOT);
    for (Option option : values()) {
      if (option.label.equalsIgnoreCase(plain)) {
        return option;
      }
    }
    return null;
  }

  static List<String> labels() {
    List<String> labels = new ArrayList<>();
    for (Option option : values()) {
      labels.add(option.label);
    }
    return labels;
  }

  /** Returns the name in the agent's argument. */
  public String label() {
    return label;
  }

  /** Returns the default, or empty text if there is none. */
  public String fallback() {
    return fallback;
  }

  public String description() {
    return description;
  }

  public boolean isRepeatable() {
    return this == SOURCE
        || this == SWITCH
        || this == OVERRIDES
        || this == MASK
        || this == UNMASK
        || this == UNMASK_SOURCE
        || this == OBSERVE;
  }
}
