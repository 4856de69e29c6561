package dev.lamina.runtime.internal.format;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.tree.LayerBuilder;
import dev.lamina.spi.Entries;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The {@code appSettings} or {@code connectionStrings} of an {@code app.config}. It is written at
 * its end, because {@code remove} and {@code clear} undo what comes before them.
 */
final class AppConfigSection {
  /** An {@code add}, or a {@code remove} if it has no value. */
  private record Setting(String key, @Nullable String value, int line) {}

  private static final String BUILDERS = "configBuilders";

  private final Entries root;
  private final boolean isConnections;
  private Map<String, Setting> settings = new LinkedHashMap<>();
  private int clearedAt;

  private AppConfigSection(Entries root, boolean isConnections) {
    this.root = root;
    this.isConnections = isConnections;
  }

  /** Returns the section that the current element starts, if it starts one. */
  static @Nullable AppConfigSection startingAt(XmlEvents xml, int line, Entries root) {
    boolean isConnections = xml.element().equalsIgnoreCase("connectionStrings");
    if (!isConnections && !xml.element().equalsIgnoreCase("appSettings")) {
      return null;
    }
    if (xml.attribute("configProtectionProvider") != null) {
      throw root.error(line, "the section is encrypted for .NET; decrypt it with aspnet_regiis");
    }
    for (int i = 0; i < xml.attributeCount(); i++) {
      if (namesAnotherFile(xml.attributeName(i)) && !xml.attributeValue(i).isEmpty()) {
        root.warn(line, "the file that this section names is not read; give it as a source");
      } else if (xml.attributeName(i).equals(BUILDERS) && !xml.attributeValue(i).isBlank()) {
        LayerBuilder.doubt(
            root,
            line,
            "the configBuilders are not run, so the values count as written; give what they read"
                + " as a source or as variables, and remove the attribute");
      }
    }
    return new AppConfigSection(root, isConnections);
  }

  String name() {
    return isConnections ? "ConnectionStrings" : "appSettings";
  }

  /** Says whether an attribute of the section tells .NET how to read it, and so is no key. */
  static boolean isDirective(String attribute) {
    return namesAnotherFile(attribute) || attribute.equals(BUILDERS);
  }

  private static boolean namesAnotherFile(String attribute) {
    return attribute.equals("file") || attribute.equals("configSource");
  }

  /** Takes the current element if it is an {@code add}, a {@code remove} or a {@code clear}. */
  boolean take(XmlEvents xml, XmlTags tags) {
    String element = xml.element();
    if (element.equalsIgnoreCase("clear")) {
      settings = new LinkedHashMap<>();
      clearedAt = tags.line();
      return true;
    }
    boolean adds = element.equalsIgnoreCase("add");
    if (!adds && !element.equalsIgnoreCase("remove")) {
      return false;
    }
    String keyAttribute = isConnections ? "name" : "key";
    String valueAttribute = isConnections ? "connectionString" : "value";
    String key = required(xml, keyAttribute, tags);
    if (key.isEmpty()) {
      throw root.error(tags.line(), "the " + keyAttribute + " attribute is empty; fill it in");
    }
    // As in .NET, <add key="a"/> is empty text. With other attributes, one is probably misspelled.
    boolean isBare = !isConnections && xml.attributeCount() == 1;
    String value = !adds ? null : isBare ? "" : required(xml, valueAttribute, tags);
    Setting setting = new Setting(key, value, tags.lineOf(valueAttribute));
    Setting earlier = settings.put(Key.of(key).canonical(), setting);
    if (adds && earlier != null && earlier.value != null) {
      // Writing both makes it the usual error, which names both lines.
      write(earlier);
    }
    return true;
  }

  private String required(XmlEvents xml, String attribute, XmlTags tags) {
    String value = xml.attribute(attribute);
    if (value == null) {
      throw root.error(tags.line(), "the element has no " + attribute + " attribute; add it");
    }
    return value;
  }

  void write() {
    // The keys of appSettings lie at the top level, where clearing would take every other key too.
    if (isConnections && clearedAt > 0) {
      root.name(name(), clearedAt).remove(clearedAt);
    }
    for (Setting setting : settings.values()) {
      write(setting);
    }
  }

  private void write(Setting setting) {
    int line = setting.line;
    Entries out =
        isConnections
            ? root.name(name(), line).name(setting.key, line)
            : root.key(setting.key, line);
    if (setting.value == null) {
      out.remove(line);
    } else {
      out.value(setting.value, line);
    }
  }
}
