package dev.lamina.runtime.internal.format;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A part of a YAML document that is kept so that it can be written later, or several times.
 *
 * @param text a scalar's text
 * @param members the members of a mapping, or the items of a sequence
 * @param keys how many keys it stands for once its aliases are expanded
 * @param characters how much text it stands for once its aliases are expanded
 */
record YamlNode(Kind kind, String text, List<Member> members, long keys, long characters) {
  enum Kind {
    TEXT,
    NULL,
    MERGE_KEY,
    SEQUENCE,
    MAPPING
  }

  /** A child and the line of its key. List items and merge keys have no name. */
  record Member(@Nullable String name, int line, YamlNode node) {}

  static YamlNode scalar(Kind kind, String text) {
    return new YamlNode(kind, text, List.of(), 1, text.length());
  }

  static YamlNode collection(Kind kind, List<Member> members) {
    long keys = 0;
    long characters = 0;
    for (Member member : members) {
      keys += member.node.keys;
      characters += member.node.characters + (member.name == null ? 0 : member.name.length());
    }
    return new YamlNode(kind, "", members, Math.max(keys, 1), characters);
  }

  boolean isScalar() {
    return kind != Kind.SEQUENCE && kind != Kind.MAPPING;
  }
}
