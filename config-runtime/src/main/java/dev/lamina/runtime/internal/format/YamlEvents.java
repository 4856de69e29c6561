package dev.lamina.runtime.internal.format;

import dev.lamina.spi.Entries;
import java.util.Objects;
import java.util.Optional;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.parser.ParserImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;

/** SnakeYAML Engine's events, with errors in our own words, since its own quote the file. */
final class YamlEvents {
  private static final String QUOTE_IT = "put the text in quotes";

  private final StreamReader reader;
  private final ParserImpl parser;
  private final Entries root;

  YamlEvents(String text, Entries root) {

    this.root = root;
    refuseControlCharacters(text);
    LoadSettings settings =
        LoadSettings.builder()
            .setCodePointLimit(Integer.MAX_VALUE)
            .setBufferSize(YamlInput.bufferSize(text))
            .build();
    this.reader = YamlInput.open(text, settings, root);
    this.parser = new ParserImpl(settings, reader);
  }

  /** Engine finds them too, but a whole buffer ahead of the line that it knows. */
  private void refuseControlCharacters(String text) {
    for (int i = 0; i < text.length(); ) {
      int c = text.codePointAt(i);
      if (!StreamReader.isPrintable(c)) {
        throw root.error(
            Lines.numberAt(text, i),
            "the line holds a control character; remove it, or write \\uXXXX in double quotes");
      }
      i += Character.charCount(c);
    }
  }

  Event peek() {
    try {
      return parser.peekEvent();
    } catch (MarkedYamlEngineException e) {
      throw explain(e);
    } catch (YamlEngineException | IllegalArgumentException e) {
      // The latter comes from an escape or a version whose number is out of range.
      throw root.error(
          reader.getLine() + 1, "this is not valid YAML; check escapes, anchors and directives");
    }
  }

  Event next() {
    Event event = peek();
    parser.next();
    return event;
  }

  /** Takes the next event if it is of the given kind. */
  boolean take(Event.ID kind) {
    boolean found = peek().getEventId() == kind;
    if (found) {
      parser.next();
    }
    return found;
  }

  /** Engine ends a block with a line break even where the file ends without one. */
  static String textOf(ScalarEvent scalar) {
    String value = scalar.getValue();
    boolean isBlock = scalar.isLiteral() || scalar.isFolded();
    // The block reaches the end of the file if it ends within a line.
    boolean endsInLastLine =
        isBlock && value.endsWith("\n") && scalar.getEndMark().orElseThrow().getColumn() > 0;
    return endsInLastLine ? value.substring(0, value.length() - 1) : value;
  }

  static int lineOf(Event event) {
    return lineOf(event.getStartMark(), 1);
  }

  private static int lineOf(Optional<Mark> mark, int otherwise) {
    return mark.isPresent() ? mark.get().getLine() + 1 : otherwise;
  }

  private RuntimeException explain(MarkedYamlEngineException e) {
    String context = Objects.toString(e.getContext(), "");
    String problem = Objects.toString(e.getProblem(), "");
    int line = lineOf(e.getProblemMark(), reader.getLine() + 1);
    int opened = lineOf(e.getContextMark(), line);
    if (context.contains("a quoted scalar")) {
      return root.error(opened, "the quote is never closed; add the closing quote");
    }
    if (context.contains("simple key")) {
      return root.error(opened, "expected a colon and a plain space after the key; add them");
    }
    return root.error(line, cause(context, problem, opened));
  }

  private static String cause(String context, String problem, int opened) {
    if (problem.contains("(TAB)")) {
      return "YAML allows no tab here; indent with spaces";
    } else if (context.contains("double-quoted")) {
      return "a backslash starts no valid escape; write \\\\, or use single quotes";
    } else if (problem.contains("cannot start any token")) {
      return "text can't start with this character, such as @, % or `; " + QUOTE_IT;
    } else if (problem.startsWith("mapping values")) {
      return "a key can't start here; check the indentation and that a plain space follows the colon"
          + " above, or "
          + QUOTE_IT;
    } else if (context.contains("flow")) {
      return "what opens with [ or { on line "
          + opened
          + " lacks a comma or its closing bracket; add it, and put ${...} in quotes";
    } else if (context.contains("block mapping") || context.contains("block collection")) {
      return "this does not fit the block that starts on line "
          + opened
          + "; check the indentation and the quotes";
    } else if (context.contains("block scalar")) {
      return "after | or >, text starts on the next line, evenly indented; move it, or " + QUOTE_IT;
    } else if (context.matches(".*(tag|alias|anchor).*") || problem.contains("tag handle")) {
      return "this tag, anchor or alias is not valid; name it without dots or brackets,"
          + " or put text that starts with !, & or * in quotes";
    }
    return "this is not valid YAML; check the indentation, or " + QUOTE_IT;
  }
}
