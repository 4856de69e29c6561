package dev.lamina.runtime.internal.source;

import dev.lamina.runtime.internal.format.Formats;
import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.options.Options;
import dev.lamina.runtime.internal.secrets.Credentials;
import dev.lamina.runtime.internal.store.etcd.EtcdProvider;
import dev.lamina.runtime.internal.store.jdbc.JdbcProvider;
import dev.lamina.runtime.internal.text.Nearest;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.spi.Source;
import dev.lamina.spi.SourceContext;
import dev.lamina.spi.SourceProvider;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceConfigurationError;
import org.jspecify.annotations.Nullable;

/** Finds the provider for a scheme, and opens its source. One that is not used is never loaded. */
final class Providers {
  private static final List<String> BUILT_IN =
      List.of("classpath", "dir", "secrets", "prefs", "etcd", "etcds", "jdbc", "optional");

  private final Options options;
  private final Formats formats;
  private final Extensions extensions;
  private final SourceContext context;

  Providers(Options options, Formats formats, Extensions extensions, SourceContext context) {
    this.options = options;
    this.formats = formats;
    this.extensions = extensions;
    this.context = context;
  }

  /** Says whether a scheme names a format. A provider with the same scheme comes first. */
  static boolean namesFormat(String scheme, Formats formats, Extensions extensions) {
    if (scheme.isEmpty() || scheme.equals("file") || BUILT_IN.contains(scheme)) {
      return false;
    }
    try {
      for (SourceProvider provider : extensions.load(SourceProvider.class)) {
        if (provider.schemes().contains(scheme)) {
          return false;
        }
      }
      return formats.knows(scheme);
    } catch (RuntimeException | LinkageError | ServiceConfigurationError e) {
      // Opening it as a provider's source fails in the same way, and reports that.
      return false;
    }
  }

  SourceSet setOf(String scheme, String location, boolean optional) {
    return new SourceSet() {
      private @Nullable List<Source> opened;

      @Override
      public List<Source> sources() {
        if (opened == null) {
          opened = List.of(open(scheme, location));
        }
        return opened;
      }

      @Override
      public boolean isOptional(Source source) {
        return optional;
      }

      @Override
      public Layer.Kind kind() {
        return Layer.Kind.STORE;
      }

      @Override
      public int pass() {
        return List.of("dir", "secrets", "prefs").contains(scheme) ? FILES_PASS : PROVIDERS_PASS;
      }

      @Override
      public String identity() {
        return location;
      }
    };
  }

  private Source open(String scheme, String location) {
    String name = Credentials.maskInside(location);
    try {
      return find(scheme).open(location, context);
    } catch (IllegalArgumentException e) {
      return FixedSources.refused(name, Credentials.maskInside(String.valueOf(e.getMessage())));
    } catch (RuntimeException | LinkageError | ServiceConfigurationError e) {
      return FixedSources.refused(name, Credentials.maskInside("its provider failed with " + e));
    }
  }

  private SourceProvider find(String scheme) {
    return switch (scheme) {
      case "dir", "secrets" -> new KeyPerFileProvider(formats);
      case "prefs" -> new PreferencesProvider(options.duration(Option.POLL));
      case "etcd", "etcds" -> new EtcdProvider();
      case "jdbc" -> new JdbcProvider();
      default -> findProvided(scheme);
    };
  }

  private SourceProvider findProvided(String scheme) {
    List<String> known = new ArrayList<>(BUILT_IN);
    for (SourceProvider provider : extensions.load(SourceProvider.class)) {
      if (provider.schemes().contains(scheme)) {
        return provider;
      }
      known.addAll(provider.schemes());
    }
    known.addAll(Formats.BUILT_IN);
    String remedy =
        scheme.equals("keyvault") || scheme.equals("appconfig")
            ? "put the lamina-azure jar in a folder, and name that in the extensions option"
            : Nearest.remedy(
                scheme, known, "use one of " + String.join(", ", known) + ", or add an extension");
    throw new IllegalArgumentException("no provider reads " + scheme + ":; " + remedy);
  }
}
