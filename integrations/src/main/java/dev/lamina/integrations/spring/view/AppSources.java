package dev.lamina.integrations.spring.view;

import dev.lamina.integrations.spring.context.AppContext;
import dev.lamina.integrations.spring.context.Jasypt;
import dev.lamina.integrations.spring.context.SpringNames;
import dev.lamina.runtime.internal.observe.Look;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.PlaceholderConfigurerSupport;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.support.PropertySourcesPlaceholderConfigurer;
import org.springframework.core.env.CompositePropertySource;
import org.springframework.core.env.PropertySource;

/** Lists the property sources of one context. */
public final class AppSources {
  /** How far Lamina goes into the sources that are no plain files, such as a vault. */
  public enum Access {
    /** While nobody looks, they are not asked. The names of the last look stand in for them. */
    NONE,
    /** For a look, they are asked whether they have a name, and the values are never read. */
    MASKED,
    /** For the beans. What is found must not be shown. */
    REAL
  }

  private final AppContext app;

  private volatile Map<String, Set<String>> namesAtLastLook = Map.of();
  private volatile @Nullable List<String> configurerNames;

  public AppSources(AppContext app) {
    this.app = app;
  }

  /** Returns them for operators, highest first. */
  List<AppSource> of(ConfigurableApplicationContext context, Look look) {
    return of(context, look.isReal() ? Access.MASKED : Access.NONE).stream()
        .map(
            source ->
                look.isReal()
                        && source.kind == AppSource.Kind.SECRET
                        && look.isUnmasked(source.name)
                    ? source.unmasked()
                    : source)
        .toList();
  }

  /** Returns them highest first, with the files of placeholder configurers. */
  public List<AppSource> of(ConfigurableApplicationContext context, Access access) {
    List<AppSource> sources = new ArrayList<>();
    boolean isBoot = AppContext.isBoot(context);
    for (PropertySource<?> source : context.getEnvironment().getPropertySources()) {
      add(source, isBoot, access, sources);
    }
    for (ConfigurerFiles files : configurerFiles(context)) {
      sources.add(files.ranksFirst() ? 0 : sources.size(), AppSource.of(files, access));
    }
    return sources;
  }

  private void add(
      PropertySource<?> given, boolean isBoot, Access access, List<AppSource> sources) {
    PropertySource<?> source = Jasypt.unwrap(given);
    String name = source.getName();
    if (source instanceof CompositePropertySource composite) {
      composite.getPropertySources().forEach(member -> add(member, isBoot, access, sources));
    } else if (!name.equals("configurationProperties")
        && !name.endsWith("random")
        && !(source instanceof PropertySource.StubPropertySource)) {
      // Those left out repeat all others, draw a value for whoever asks, or are empty.
      AppSource one = AppSource.of(given, isBoot, access);
      sources.add(
          access == Access.NONE && one.kind == AppSource.Kind.SECRET
              ? one.standIn(namesAtLastLook.getOrDefault(one.name, Set.of()))
              : one);
    }
  }

  /** Notes what a look has found, for {@link Access#NONE}. */
  void remember(EnvironmentKeys found) {
    Map<String, Set<String>> names = new HashMap<>();
    found.byKey.forEach(
        (key, value) -> {
          for (AppSource source : value.bySource().keySet()) {
            if (source.kind == AppSource.Kind.SECRET) {
              names.computeIfAbsent(source.name, any -> new HashSet<>()).add(SpringNames.of(key));
            }
          }
        });
    namesAtLastLook = names;
  }

  List<ConfigurerFiles> configurerFiles(ConfigurableApplicationContext context) {
    List<ConfigurerFiles> all = new ArrayList<>();
    for (PlaceholderConfigurerSupport configurer : configurers(context)) {
      ConfigurerFiles files =
          configurer instanceof PropertySourcesPlaceholderConfigurer one
              ? ConfigurerFiles.of(one)
              : null;
      if (files != null) {
        all.add(files);
      }
    }
    return all;
  }

  /** They are all made at the start, so the beans are searched only once. */
  List<PlaceholderConfigurerSupport> configurers(ConfigurableApplicationContext context) {
    List<String> names = configurerNames;
    if (names == null && app.hasStarted()) {
      names =
          app.singletons(context).entrySet().stream()
              .filter(bean -> bean.getValue() instanceof PlaceholderConfigurerSupport)
              .map(Map.Entry::getKey)
              .toList();
      configurerNames = names;
    }
    return Objects.requireNonNullElse(names, List.<String>of()).stream()
        .map(context.getBeanFactory()::getSingleton)
        .filter(PlaceholderConfigurerSupport.class::isInstance)
        .map(PlaceholderConfigurerSupport.class::cast)
        .toList();
  }
}
