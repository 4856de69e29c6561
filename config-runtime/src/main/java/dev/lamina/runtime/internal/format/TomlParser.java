package dev.lamina.runtime.internal.format;

import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.spi.Entries;
import java.util.List;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlKeyValue;
import org.tomlj.TomlParseOptions;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlTable;
import org.tomlj.TomlValue;
import org.tomlj.TomlVersion;

/**
 * Writes what TomlJ has parsed as keys. The recursion is bounded by the limit on levels, which
 * {@link Entries} enforces.
 */
final class TomlParser {
  private static final TomlParseOptions OPTIONS =
      TomlParseOptions.sourceless()
          .withVersion(TomlVersion.V1_0_0)
          .withMaxNestingDepth(Limits.LEVELS);

  private final TomlInput input;
  private final TomlScalars scalars;

  private TomlParser(TomlInput input, String text) {
    this.input = input;
    this.scalars = new TomlScalars(text);
  }

  static void parse(String file, Entries root) {
    TomlInput input = new TomlInput(file, root);
    String text = input.text();
    TomlParseResult result = Toml.parse(text, OPTIONS);
    if (result.hasErrors()) {
      throw TomlErrors.first(result.errors(), input, root);
    }
    new TomlParser(input, text).table(result, root);
  }

  private void table(TomlTable table, Entries out) {
    for (String name : table.keySet()) {
      TomlKeyValue member = table.entry(List.of(name));
      int line = input.fileLine(member.position().line());
      value(member.value(), out.name(name, line), line);
    }
  }

  private void array(TomlArray array, Entries out, int keyLine) {
    out.list(keyLine);
    for (int index = 0; index < array.size(); index++) {
      int line = input.fileLine(array.entry(index).position().line());
      value(array.entry(index).value(), out.item(index, line), line);
    }
  }

  private void value(TomlValue value, Entries out, int line) {
    if (value.isTable()) {
      table(value.getTable(), out);
    } else if (value.isArray()) {
      array(value.getArray(), out, line);
    } else {
      out.value(scalars.text(value), line);
    }
  }
}
