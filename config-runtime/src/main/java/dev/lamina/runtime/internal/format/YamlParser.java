package dev.lamina.runtime.internal.format;

import dev.lamina.runtime.internal.format.YamlNode.Kind;
import dev.lamina.runtime.internal.format.YamlNode.Member;
import dev.lamina.spi.Entries;
import java.util.ArrayList;
import java.util.List;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.ScalarEvent;

/**
 * Writes YAML to entries as it is read. Only anchored parts and what follows a merge key are held
 * in memory. The recursion is bounded by the limit on levels, which {@link Entries} enforces.
 */
final class YamlParser {
  private final YamlEvents events;
  private final YamlComposer composer;
  private final Entries root;

  YamlParser(String text, Entries root) {
    this.events = new YamlEvents(text, root);
    this.composer = new YamlComposer(events, root);
    this.root = root;
  }

  void parseFile() {
    events.take(Event.ID.StreamStart);
    for (boolean isFirst = true; events.take(Event.ID.DocumentStart); isFirst = false) {
      composer.startDocument();
      document(isFirst ? root : root.nextDocument());
      events.take(Event.ID.DocumentEnd);
    }
  }

  private void document(Entries out) {
    int line = YamlEvents.lineOf(events.peek());
    if (events.peek() instanceof ScalarEvent) {
      YamlNode node = composer.valueOfKey(line);
      if (node.kind() != Kind.NULL && !node.text().isEmpty()) {
        write(node, out, line);
      }
    } else {
      value(out, line);
    }
  }

  private void value(Entries out, int keyLine) {
    if (!(events.peek() instanceof CollectionStartEvent start)
        || start.getAnchor().isPresent()
        || start.getTag().isPresent()) {
      write(composer.valueOfKey(keyLine), out, keyLine);
      composer.release();
    } else if (events.next().getEventId() == Event.ID.MappingStart) {
      mapping(out);
    } else {
      out.list(keyLine);
      for (int index = 0; !events.take(Event.ID.SequenceEnd); index++) {
        int line = YamlEvents.lineOf(events.peek());
        value(out.item(index, line), line);
      }
    }
  }

  private void mapping(Entries out) {
    List<String> written = new ArrayList<>();
    while (!events.take(Event.ID.MappingEnd)) {
      int line = YamlEvents.lineOf(events.peek());
      String name = composer.name();
      if (name == null) {
        List<Member> rest = new ArrayList<>();
        rest.add(new Member(null, line, composer.value()));
        write(composer.restOfMapping(rest, written), out);
        composer.release();
        return;
      }
      written.add(name);
      value(out.name(name, line), line);
    }
  }

  private static void write(YamlNode node, Entries out, int keyLine) {
    if (node.kind() == Kind.NULL) {
      out.remove(keyLine);
    } else if (node.isScalar()) {
      out.value(node.text(), keyLine);
    } else {
      if (node.kind() == Kind.SEQUENCE) {
        out.list(keyLine);
      }
      write(node.members(), out);
    }
  }

  private static void write(List<Member> members, Entries out) {
    for (int i = 0; i < members.size(); i++) {
      Member member = members.get(i);
      String name = member.name();
      int line = member.line();
      write(member.node(), name == null ? out.item(i, line) : out.name(name, line), line);
    }
  }
}
