package dev.lamina.runtime.internal.catalogue;

import dev.lamina.runtime.internal.bind.Member;
import dev.lamina.runtime.internal.bind.SettingField;
import dev.lamina.runtime.internal.bind.Shape;
import dev.lamina.runtime.internal.catalogue.Defaults.Special;
import dev.lamina.runtime.internal.catalogue.SettingReport.WhenUnset;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Names;
import dev.lamina.runtime.internal.secrets.Credentials;
import dev.lamina.runtime.internal.secrets.Masking;
import dev.lamina.runtime.internal.secrets.SecretNames;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Lists the keys of a {@code @Setting} field, each with all that the app's code says of it. */
public final class Catalogue {
  private static final int MOST_KEYS_OF_A_FIELD = 10_000;
  private static final Key ANY = Key.of("*");
  private static final Key TYPE = Key.of("type");

  /**
   * A key on the way down.
   *
   * @param key as the code spells it
   * @param isThere false below an optional section that is not set, where no default is in force
   */
  private record Place(Key key, Node node, String field, boolean isThere) {
    Place below(Key relative, Node next, String suffix) {
      return new Place(key.append(relative), next, field + suffix, isThere);
    }
  }

  /** Whether it lists what could be set, rather than what one configuration has. */
  private final boolean isReference;

  private final List<SettingReport> reports = new ArrayList<>();
  private final List<Class<?>> enclosing = new ArrayList<>();

  private Catalogue(boolean isReference) {
    this.isReference = isReference;
  }

  /**
   * Lists the keys that a field has in one configuration: those of the entries that a map has
   * there, and of the subtype that is chosen.
   *
   * @param held the values that the field has in the running app, if any are known
   */
  public static List<SettingReport> inEffect(
      SettingField setting, List<? extends @Nullable Object> held, Snapshot snapshot) {
    return new Catalogue(false).of(setting, Fallback.of(setting, held), snapshot);
  }

  /**
   * Lists all keys that a field can have. The snapshot has the defaults that the app's jar carries.
   */
  public static List<SettingReport> reference(SettingField setting, Snapshot packaged) {
    return new Catalogue(true).of(setting, Fallback.of(setting, List.of()), packaged);
  }

  private List<SettingReport> of(SettingField setting, Fallback fallback, Snapshot snapshot) {
    Place place = new Place(setting.key(), setting.nodeIn(snapshot), setting.name(), true);
    add(setting.member(), setting.keys().stream().skip(1).toList(), place, fallback);
    return reports;
  }

  private void add(Member member, List<Key> formerKeys, Place place, Fallback fallback) {
    if (reports.size() >= MOST_KEYS_OF_A_FIELD) {
      return;
    }
    Shape shape = member.shape();
    boolean isSet = isSet(shape, place.node, fallback);
    Object value = defaultOf(shape, place.node, fallback, isSet);
    String text =
        value == null ? null : shown(value, place, !Objects.equals(value, fallback.declared()));
    WhenUnset whenUnset = whenUnset(shape, value, text, isSet);
    boolean isSection = whenUnset == WhenUnset.SECTION;
    if (!place.key.isRoot()) {
      boolean isInForce = place.isThere && !isSet && !isSection && whenUnset != WhenUnset.REQUIRED;
      reports.add(
          new SettingReport(
              place.key.toString(),
              place.field,
              nameOf(shape),
              whenUnset,
              text,
              isInForce,
              member.limits(),
              isSecret(place.node, shape),
              member.description(),
              formerKeys.stream().map(Key::toString).toList()));
    }
    if (value instanceof Map<?, ?> entries && isSection && (!isSet || isReference)) {
      addDefaultEntries(entries, shape.inside(), place);
    }
    boolean isThere = place.isThere && (isSet || isSection);
    addBelow(
        shape.inside(), new Place(place.key, place.node, place.field, isThere), fallback, isSet);
  }

  /** Only for an object that has no default does {@code {}} count as a value. */
  private static boolean isSet(Shape shape, Node node, Fallback fallback) {
    return shape.isSetAt(node)
        || (shape.form() == Shape.Form.OBJECT
            && node.isEmptySection()
            && fallback.declared() == null);
  }

  /** Returns a plain value or a {@link Special}, or null if there is no default. */
  private @Nullable Object defaultOf(Shape shape, Node node, Fallback fallback, boolean isSet) {
    Object value = fallback.declared();
    if (!isSet) {
      value = fallback.inForce(node);
    } else if (isReference) {
      value = packagedValue(node, fallback);
    }
    return value == null && shape.form() != Shape.Form.OPTIONAL ? null : ValueTexts.plain(value);
  }

  private static @Nullable Object packagedValue(Node node, Fallback fallback) {
    if (node.isList()) {
      return node.children().stream()
          .map(item -> Objects.requireNonNullElse(item.written(), Special.COMPUTED))
          .toList();
    }
    return node.written() != null ? node.written() : fallback.declared();
  }

  /**
   * A default that the app has computed may be built from any secret, and a field's name may tell
   * of one too.
   */
  private static @Nullable String shown(Object value, Place place, boolean isComputed) {
    String text =
        value instanceof List<?> items && items.isEmpty()
            ? null
            : ValueTexts.masked(value, place.node);
    if (text == null || text.isEmpty()) {
      return text;
    }
    String name = place.field.replaceFirst(".*[#.]", "");
    return SecretNames.isSecret(name, text)
            || (isComputed && Masking.quotesSecret(text, place.node.snapshot()))
        ? Credentials.MASK
        : text;
  }

  private static WhenUnset whenUnset(
      Shape shape, @Nullable Object value, @Nullable String text, boolean isSet) {
    boolean isObject = shape.inside().form() == Shape.Form.OBJECT;
    if (text != null && !(isObject && text.isBlank())) {
      return WhenUnset.DEFAULT;
    } else if (value == Special.NOTHING || List.of().equals(value) || Map.of().equals(value)) {
      return WhenUnset.EMPTY;
    } else if (value == null) {
      return isObject && (isSet || shape.hasDefaultsForAll())
          ? WhenUnset.SECTION
          : WhenUnset.REQUIRED;
    }
    boolean isPlainMap =
        value instanceof Map<?, ?> map
            && map.entrySet().stream()
                .allMatch(
                    one ->
                        ValueTexts.single(one.getKey()) != null
                            && ValueTexts.single(one.getValue()) != null);
    return isPlainMap || (isObject && shape.inside().subtypes().isEmpty())
        ? WhenUnset.SECTION
        : WhenUnset.COMPUTED;
  }

  /** Whatever its name suggests, a boolean or a section is secret only if it is declared so. */
  private static boolean isSecret(Node node, Shape shape) {
    Class<?> type = shape.inside().type();
    boolean isFlag = type == boolean.class || type == Boolean.class;
    return (isFlag || shape.inside().form() == Shape.Form.OBJECT)
        ? Masking.isDeclared(node)
        : Masking.isSecret(node);
  }

  private static String nameOf(Shape shape) {
    Shape element = shape.inside().element();
    return element == null
        ? shape.inside().type().getSimpleName()
        : (shape.inside().form() == Shape.Form.MAP ? "map of " : "list of ") + nameOf(element);
  }

  private void addDefaultEntries(Map<?, ?> entries, Shape map, Place place) {
    String type = nameOf(Objects.requireNonNullElse(map.element(), map));
    entries.forEach(
        (name, value) -> {
          Key relative = Key.of(String.valueOf(ValueTexts.single(name)));
          Node node = place.node.at(relative);
          Place entry = place.below(relative, node, "");
          String text = shown(value, entry, true);
          reports.add(
              new SettingReport(
                  entry.key.toString(),
                  place.field,
                  type,
                  WhenUnset.DEFAULT,
                  text,
                  place.isThere,
                  List.of(),
                  Masking.isSecret(node),
                  "",
                  List.of()));
        });
  }

  private void addBelow(Shape shape, Place place, Fallback fallback, boolean isSet) {
    Shape element = shape.element();
    if (element != null
        && (element.inside().element() != null || element.inside().form() == Shape.Form.OBJECT)) {
      for (Node entry : isReference ? List.of(place.node.at(ANY)) : shape.entriesAt(place.node)) {
        addBelow(
            element.inside(),
            place.below(entry.key().without(place.key.depth()), entry, "[]"),
            Fallback.NONE,
            true);
      }
    } else if (shape.form() == Shape.Form.OBJECT
        && !isEndless(shape, isSet)
        && (isReference || !shape.isText() || place.node.value() == null)) {
      enclosing.add(shape.type());
      if (shape.subtypes().isEmpty()) {
        addMembers(shape, place, fallback, isSet || fallback.isNothing());
      } else {
        addSubtypes(shape, place);
      }
      enclosing.remove(enclosing.size() - 1);
    }
  }

  /** A type that holds itself is followed only as far as its keys are set. */
  private boolean isEndless(Shape shape, boolean isSet) {
    return enclosing.contains(shape.type()) && (isReference || !isSet);
  }

  private void addMembers(Shape object, Place place, Fallback fallback, boolean isSet) {
    List<Member> members = object.members();
    for (int i = 0; i < members.size(); i++) {
      Member member = members.get(i);
      Field field = member.field();
      int first = reports.size();
      Fallback own = fallback.ofMember(object, i, isSet);
      add(
          member,
          member.formerKeys().stream().map(place.key::append).toList(),
          place.below(
              member.key(),
              member.nodeIn(place.node),
              "." + (field == null ? member.key() : field.getName())),
          own);
      if (first < reports.size()
          && !isSet
          && !own.declaresSameAs(fallback.ofMember(object, i, true))
          && member.shape().form() != Shape.Form.OBJECT) {
        String limit = "its default holds only while no key of " + place.key + " is set";
        reports.set(first, reports.get(first).withLimit(limit));
      }
    }
  }

  private void addSubtypes(Shape sealed, Place place) {
    Node chooser = place.node.at(TYPE);
    List<String> limits = List.of("one of " + String.join(" | ", sealed.subtypes().keySet()));
    reports.add(
        new SettingReport(
            place.key.append(TYPE).toString(),
            place.field,
            "String",
            WhenUnset.REQUIRED,
            null,
            false,
            limits,
            false,
            "",
            List.of()));
    String chosen = Objects.requireNonNullElse(chooser.value(), "").strip();
    sealed
        .subtypes()
        .forEach(
            (name, subtype) -> {
              int first = reports.size();
              if (isReference || Names.same(name, chosen)) {
                addMembers(subtype, place, Fallback.NONE, true);
              }
              reports
                  .subList(first, reports.size())
                  .replaceAll(
                      report -> report.withLimit("if " + place.key.append(TYPE) + " is " + name));
            });
  }
}
