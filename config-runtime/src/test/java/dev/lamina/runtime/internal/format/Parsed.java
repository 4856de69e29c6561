package dev.lamina.runtime.internal.format;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.LayerBuilder;
import dev.lamina.runtime.internal.tree.LayerEntry;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** What a format made of a file named {@code a}. */
record Parsed(List<Layer> layers, List<Fault> faults) {
  static Parsed of(String extension, String text) {
    return of(extension, text.getBytes(StandardCharsets.UTF_8), null);
  }

  static Parsed of(String extension, byte[] content, Charset encoding) {
    var builder = new LayerBuilder("a", Layer.Kind.FILE);
    try {
      new Formats(encoding, List.of()).parse(extension, content, builder.root());
    } catch (LayerBuilder.Stopped stopped) {
      if (!Fault.anyError(builder.faults())) {
        throw new AssertionError("stopped without an error", stopped);
      }
    }
    return new Parsed(builder.layers(), builder.faults());
  }

  /** Returns the entries of a file without errors, lowest document first. */
  List<LayerEntry> entries() {
    assertThat(faults).allMatch(Fault::isWarning);
    return layers.stream().flatMap(layer -> layer.entries().stream()).toList();
  }

  /** Spells a file without errors as {@code key=value}, {@code key[]} and {@code -key}. */
  List<String> tree() {
    return entries().stream().map(Parsed::spell).toList();
  }

  /** Spells each document as its entries joined by commas. */
  List<String> documents() {
    assertThat(faults).isEmpty();
    return layers.stream()
        .map(layer -> layer.entries().stream().map(Parsed::spell).collect(Collectors.joining(",")))
        .toList();
  }

  List<String> lines() {
    return entries().stream().map(entry -> entry.key() + "@" + entry.line()).toList();
  }

  /** Returns the values by canonical key. */
  Map<String, String> values() {
    Map<String, String> values = new LinkedHashMap<>();
    for (LayerEntry entry : entries()) {
      if (entry.value() != null) {
        values.put(entry.key().canonical(), entry.value());
      }
    }
    return values;
  }

  String errors() {
    return messages(false);
  }

  String warnings() {
    return messages(true);
  }

  private String messages(boolean warnings) {
    return faults.stream()
        .filter(fault -> fault.isWarning() == warnings)
        .map(Fault::toString)
        .collect(Collectors.joining("\n"));
  }

  private static String spell(LayerEntry entry) {
    if (entry.value() != null) {
      return entry.key() + "=" + entry.value();
    }
    return entry.isList() ? entry.key() + "[]" : "-" + entry.key();
  }
}
