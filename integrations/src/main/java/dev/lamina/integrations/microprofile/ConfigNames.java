package dev.lamina.integrations.microprofile;

import dev.lamina.integrations.adapter.PrivateFields;
import io.smallrye.config.ConfigSourceInterceptorContext;
import io.smallrye.config.SmallRyeConfig;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.eclipse.microprofile.config.spi.ConfigSource;

/** Lists the names of a config that are worth showing. */
final class ConfigNames {
  private ConfigNames() {}

  /** Those of files come first, so that theirs is the spelling of a key that has several. */
  static Set<String> of(
      SmallRyeConfig config,
      List<AppSource> sources,
      List<AppSource> tooLarge,
      PrivateFields fields) {
    Set<String> names = new LinkedHashSet<>();

    List<AppSource> listed = sources.stream().filter(one -> !tooLarge.contains(one)).toList();
    for (AppSource source : listed) {
      if (!source.listsVariables() && !source.kind().isAmbient()) {
        names.addAll(source.names());
      }
    }
    Set<String> others = ofInterceptors(config, fields);
    tooLarge.forEach(source -> source.names().forEach(others::remove));
    listed.forEach(source -> others.addAll(source.names()));
    others.removeIf(name -> sources.stream().anyMatch(source -> source.hasForSystem(name)));
    names.addAll(others);

    // SHOP_PORT is only another spelling of shop.port.
    Set<String> spelledOtherwise = new HashSet<>();
    for (String name : names) {
      if (!name.equals(AppSource.asVariable(name))) {
        spelledOtherwise.add(AppSource.asVariable(name));
      }
    }
    names.removeIf(name -> spelledOtherwise.contains(name) && isOnlyAVariable(name, sources));
    names.removeAll(Set.of("", ConfigSource.CONFIG_ORDINAL));
    return names;
  }

  private static boolean isOnlyAVariable(String name, List<AppSource> sources) {
    return sources.stream()
        .allMatch(source -> source.listsVariables() || !source.names().contains(name));
  }

  /**
   * Returns the names that the app sees, with those that it maps. {@code getPropertyNames} would
   * fill a cache that is not thread-safe, and from which the app would then get its own answers.
   */
  private static Set<String> ofInterceptors(SmallRyeConfig config, PrivateFields fields) {
    Object parts =
        Objects.requireNonNull(fields.read(SmallRyeConfig.class, "configSources", config));
    Object chain = Objects.requireNonNull(fields.read(parts.getClass(), "interceptorChain", parts));
    Set<String> names = new TreeSet<>();
    try {
      ((ConfigSourceInterceptorContext) chain).iterateNames().forEachRemaining(names::add);
    } catch (RuntimeException aSourceFails) {
      // That source's own row says so, and the others still list their names.
    }
    names.removeIf(name -> name.startsWith("%"));
    return names;
  }
}
