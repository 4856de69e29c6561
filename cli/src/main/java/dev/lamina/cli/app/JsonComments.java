package dev.lamina.cli.app;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import dev.lamina.jmx.export.JsonText;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.text.SafeText;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Puts comments above the members of indented JSON. */
final class JsonComments {
  private JsonComments() {}

  static String addTo(String json, Map<Key, String> comments) {
    List<String> lines = new ArrayList<>(json.lines().toList());
    try (JsonParser parser = JsonText.parser(json)) {
      for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
        if (token == JsonToken.FIELD_NAME) {
          int at = parser.currentTokenLocation().getLineNr() - 1;
          String line = lines.get(at);
          String indent = line.substring(0, line.indexOf('"'));
          String comment =
              comments
                  .getOrDefault(keyOf(parser.getParsingContext()), "")
                  .lines()
                  .map(
                      words ->
                          (indent + "// " + SafeText.line(words.strip())).stripTrailing() + "\n")
                  .collect(Collectors.joining());
          lines.set(at, comment + line);
        }
      }
    } catch (IOException e) {
      throw new IllegalStateException("Lamina's own JSON can't be read back");
    }
    return String.join("\n", lines);
  }

  private static Key keyOf(JsonStreamContext place) {
    return place.inRoot()
        ? Key.ROOT
        : keyOf(place.getParent())
            .resolve(
                place.inArray() ? String.valueOf(place.getCurrentIndex()) : place.getCurrentName());
  }
}
