package dev.lamina.runtime.internal.observe;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.options.OptionsReader;
import dev.lamina.runtime.internal.readers.KeyReaders;
import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.secrets.Credentials;
import dev.lamina.runtime.internal.source.SystemNames;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerBuilder;
import dev.lamina.runtime.internal.tree.LayerEntry;
import dev.lamina.runtime.internal.tree.Node;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The JVM itself: the system properties that are no keys of Lamina's, and its other arguments. */
public final class JvmSettings implements ObservedSource, KeyReaders {
  /** Other agents take license keys and the like under any name. */
  private static final Pattern AGENT_OPTIONS =
      Pattern.compile("(?s)(-javaagent:(?![^=]*lamina[^=/]*=)[^=]*=).+");

  private final Map<String, String> properties;
  private final Supplier<List<String>> arguments;
  private volatile @Nullable List<Layer> layers;

  /** Takes the properties of the start, and the way to learn the JVM's own arguments. */
  public JvmSettings(Map<String, String> properties, Supplier<List<String>> arguments) {
    this.properties = properties;
    this.arguments = arguments;
  }

  @Override
  public Rank rank() {
    return Rank.JVM;
  }

  @Override
  public String description() {
    return "the JVM's own settings";
  }

  @Override
  public long version() {
    return 0;
  }

  @Override
  public List<AppConfig> read(Look look) {
    if (!look.isReal()) {
      return List.of();
    }
    List<Layer> known = layers;
    if (known == null) {
      known = build();
      layers = known;
    }
    AppConfig.Source source = new AppConfig.Source("the JVM", AppConfig.Kind.PROCESS, 0);
    source.layers = known;
    return List.of(new AppConfig(List.of(source), tooLarge -> List.of()));
  }

  private List<Layer> build() {
    List<String> flags = arguments.get();
    Map<String, String> all = new TreeMap<>(properties);
    // The JDK sets it when the zone is first used. To ask for the zone would be such a use.
    all.computeIfAbsent("user.timezone", System::getProperty);
    LayerBuilder layer = new LayerBuilder("the JVM", Layer.Kind.DEFAULTS);
    all.forEach(
        (name, value) -> {
          if ((SystemNames.isJvmProperty(name) || OptionsReader.isOptionProperty(name))
              && Key.of(name).depth() <= Limits.LEVELS) {
            boolean isGiven =
                flags.stream().anyMatch(flag -> (flag + "=").startsWith("-D" + name + "="));
            // This one holds the app's arguments, in which no rule finds every password.
            boolean isSecret = name.equals("sun.java.command") && value.contains(" ");
            new LayerEntry(
                    Key.of(name), value, false, isSecret, isGiven ? "-D" + name : "the JVM", 0)
                .writeTo(layer.root());
          }
        });
    List<String> others = flags.stream().filter(flag -> !flag.startsWith("-D")).toList();
    for (int i = 0; i < others.size(); i++) {
      String shown = AGENT_OPTIONS.matcher(others.get(i)).replaceFirst("$1" + Credentials.MASK);
      layer.root().key("jvm:arguments", 0).item(i, 0).value(shown, 0);
    }
    return layer.layers();
  }

  @Override
  public KeyReaders readers() {
    return this;
  }

  @Override
  public void addVerdicts(Node node, List<Verdict> verdicts) {}

  @Override
  public void addKeysRead(Collection<Key> keys) {}
}
