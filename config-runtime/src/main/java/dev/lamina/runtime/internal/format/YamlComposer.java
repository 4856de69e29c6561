package dev.lamina.runtime.internal.format;

import dev.lamina.runtime.internal.format.YamlNode.Kind;
import dev.lamina.runtime.internal.format.YamlNode.Member;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.spi.Entries;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;

/**
 * Turns events into nodes, and resolves aliases and merge keys. Each alias is charged for all that
 * it stands for, so a bomb is refused before any of it is expanded.
 */
final class YamlComposer {
  private static final String STANDARD = "tag:yaml.org,2002:";
  private static final Set<String> PLAIN_TAGS =
      Set.of("str", "int", "float", "bool", "null", "timestamp", "binary", "merge", "map", "seq");
  private static final Set<String> NULLS = Set.of("null", "Null", "NULL", "~");

  /** A node in memory costs as much again as the key that it becomes. */
  private static final int HELD = Limits.KEYS / 2;

  private final YamlEvents events;
  private final Entries root;
  private final Map<String, YamlNode> anchors = new HashMap<>();
  private int depth;
  private long aliasedKeys;
  private long aliasedCharacters;
  private int held;
  private int heldByAnchors;

  YamlComposer(YamlEvents events, Entries root) {
    this.events = events;
    this.root = root;
  }

  void startDocument() {
    anchors.clear();
    heldByAnchors = 0;
    release();
  }

  /** Says that the nodes taken so far are written, so that only the anchored ones remain. */
  void release() {
    held = heldByAnchors;
  }

  /** Takes the next value, whole. */
  YamlNode value() {
    if (++held > HELD) {
      throw root.error(
          YamlEvents.lineOf(events.peek()),
          "anchors, tags and merge keys cover more than the limit of 500,000 keys; use fewer");
    }
    return node();
  }

  /** Takes the value of a member. */
  YamlNode valueOfKey(int keyLine) {
    // Lines such as "port:80" under a key are valid YAML, but they are one text and not keys.
    if (events.peek() instanceof ScalarEvent scalar
        && scalar.isPlain()
        && looksLikeSetting(scalar.getValue(), YamlEvents.lineOf(scalar) > keyLine)) {
      root.warn(
          YamlEvents.lineOf(scalar),
          "this is read as text, not as a key; write a colon and a plain space (not a no-break"
              + " one) after a key, or put text in quotes");
    }
    return value();
  }

  private static boolean looksLikeSetting(String text, boolean startsLine) {
    int end = 0;
    while (end < text.length()
        && (Character.isLetterOrDigit(text.charAt(end)) || "._-".indexOf(text.charAt(end)) >= 0)) {
      end++;
    }
    if (text.startsWith(":\u00a0", end)) {
      return true;
    }
    return startsLine
        && end > 0
        && (text.startsWith(":", end) || text.startsWith("=", end) || text.startsWith(" =", end))
        && !text.contains("://")
        && !text.endsWith("=");
  }

  /** Takes a key, and returns its name, or null for the merge key. */
  @Nullable String name() {
    Event event = events.peek();
    int line = YamlEvents.lineOf(event);
    YamlNode key = event instanceof CollectionStartEvent ? null : node();
    if (key == null || !key.isScalar()) {
      throw root.error(line, "a key must be text; put text that starts with { or [ in quotes");
    }
    if (event instanceof ScalarEvent scalar && scalar.isPlain()) {
      if (key.text().isEmpty()) {
        throw root.error(line, "there is no key before the colon; add one");
      }
      if (Lines.isBlank(key.text().charAt(0))) {
        throw root.error(line, "a no-break or zero-width space starts the key; use plain spaces");
      }
    }
    return key.kind() == Kind.MERGE_KEY ? null : key.text();
  }

  /**
   * Takes the rest of a mapping, and puts what its merge keys bring in their place.
   *
   * @param members those that are already taken and not yet written
   * @param written the names of those that are already written
   */
  List<Member> restOfMapping(List<Member> members, List<String> written) {
    while (!events.take(Event.ID.MappingEnd)) {
      int line = YamlEvents.lineOf(events.peek());
      members.add(new Member(name(), line, valueOfKey(line)));
    }
    for (Member member : members) {
      if (member.name() == null) {
        return merged(members, written);
      }
    }
    return members;
  }

  private List<Member> merged(List<Member> members, List<String> written) {
    Set<Key> taken = new HashSet<>();
    for (String name : written) {
      taken.add(Key.of(name));
    }
    addNames(members, taken);
    List<Member> merged = new ArrayList<>();
    for (Member member : members) {
      if (member.name() != null) {
        merged.add(member);
      } else if (member.node().kind() == Kind.SEQUENCE) {
        for (Member item : member.node().members()) {
          inherit(item, taken, merged);
        }
      } else {
        inherit(member, taken, merged);
      }
    }
    return merged;
  }

  private void inherit(Member from, Set<Key> taken, List<Member> merged) {
    if (from.node().kind() != Kind.MAPPING) {
      throw root.error(from.line(), "<< takes a mapping or a list of them; write <<: *anchor");
    }
    for (Member member : from.node().members()) {
      if (member.name() != null && !taken.contains(Key.of(member.name()))) {
        merged.add(member);
      }
    }
    addNames(from.node().members(), taken);
  }

  private static void addNames(List<Member> members, Set<Key> names) {
    for (Member member : members) {
      if (member.name() != null) {
        names.add(Key.of(member.name()));
      }
    }
  }

  private YamlNode node() {
    NodeEvent event = (NodeEvent) events.next();
    int line = YamlEvents.lineOf(event);
    String anchor = event.getAnchor().isPresent() ? event.getAnchor().get().getValue() : null;
    if (event instanceof AliasEvent alias) {
      return aliased(alias.getAlias().getValue(), line);
    }
    anchors.remove(anchor);
    YamlNode node =
        event instanceof ScalarEvent scalar
            ? scalar(scalar, line)
            : collection((CollectionStartEvent) event, line);
    if (anchor != null) {
      anchors.put(anchor, node);
      heldByAnchors = held;
    }
    return node;
  }

  private YamlNode aliased(String anchor, int line) {
    YamlNode node = anchors.get(anchor);
    if (node == null) {
      throw root.error(
          line,
          "the alias names no anchor that ends above it in this document;"
              + " add one, or put text that starts with * in quotes");
    }
    aliasedKeys += node.keys();
    if (aliasedKeys > Limits.KEYS) {
      throw root.error(line, "with aliases expanded, " + Limits.TOO_MANY_KEYS);
    }
    aliasedCharacters += node.characters();
    if (aliasedCharacters > Limits.ALL_EXPANDED_CHARS) {
      throw root.error(line, "aliases expand to more than the limit of 32 MiB of text; use fewer");
    }
    return node;
  }

  private YamlNode scalar(ScalarEvent event, int line) {
    String text = YamlEvents.textOf(event);
    String tag = plainTag(event.getTag(), line);
    if (event.isPlain() && text.isEmpty() && event.getAnchor().isPresent()) {
      root.warn(line, "an anchor marks an empty value; put text that starts with & in quotes");
    }
    boolean isBare = event.isPlain() && tag.isEmpty();
    if (tag.equals("null") || (isBare && NULLS.contains(text))) {
      return YamlNode.scalar(Kind.NULL, text);
    }
    boolean merges = tag.equals("merge") || (isBare && text.equals("<<"));
    return YamlNode.scalar(merges ? Kind.MERGE_KEY : Kind.TEXT, text);
  }

  private YamlNode collection(CollectionStartEvent event, int line) {
    plainTag(event.getTag(), line);
    if (++depth > Limits.LEVELS + 1) {
      throw root.error(line, Limits.TOO_DEEP);
    }
    boolean isMapping = event.getEventId() == Event.ID.MappingStart;
    List<Member> members = new ArrayList<>(2);
    if (isMapping) {
      members = restOfMapping(members, List.of());
    } else {
      while (!events.take(Event.ID.SequenceEnd)) {
        int itemLine = YamlEvents.lineOf(events.peek());
        members.add(new Member(null, itemLine, valueOfKey(itemLine)));
      }
    }
    depth--;
    return YamlNode.collection(isMapping ? Kind.MAPPING : Kind.SEQUENCE, members);
  }

  /** Returns the short name of a standard tag, or empty text for none, and refuses all others. */
  private String plainTag(Optional<String> tag, int line) {
    if (tag.isEmpty()) {
      return "";
    }
    String name = tag.get().startsWith(STANDARD) ? tag.get().substring(STANDARD.length()) : "";
    if (!PLAIN_TAGS.contains(name)) {
      throw root.error(
          line,
          "tagged objects are not read; remove the tag, or put text that starts with ! in quotes");
    }
    return name;
  }
}
