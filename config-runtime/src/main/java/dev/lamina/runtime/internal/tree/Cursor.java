package dev.lamina.runtime.internal.tree;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.KeyParser;
import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.keys.Names;
import dev.lamina.runtime.internal.placeholders.Placeholder;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.spi.Entries;
import java.util.HashMap;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A position in a layer under construction. */
final class Cursor implements Entries {
  final LayerBuilder builder;
  private final Layer layer;
  private final @Nullable Cursor parent;
  private final Cell cell;
  private final int depth;
  private final @Nullable String place;

  /** The flags that every entry written from here gets. */
  private final int inherited;

  /** How this visit has spelled the cell's name, below the top level, where map keys are. */
  private String writtenName;

  private String lastKey = "";
  private int lastSectionEnd;
  private @Nullable Cursor lastSection;

  Cursor(LayerBuilder builder, Layer layer) {
    this(builder, layer, null, layer.root, null, 0);
  }

  private Cursor(
      LayerBuilder builder,
      Layer layer,
      @Nullable Cursor parent,
      Cell cell,
      @Nullable String place,
      int inherited) {
    this.builder = builder;
    this.layer = layer;
    this.parent = parent;
    this.cell = cell;
    this.depth = parent == null ? 0 : parent.depth + 1;
    this.place = place;
    this.inherited = inherited;
    this.writtenName = cell.name;
  }

  Cursor with(int flag) {
    return new Cursor(builder, layer, parent, cell, place, inherited | flag);
  }

  @Override
  public Entries key(String key, int line) {
    return walk(key, KeyParser.hasColon(key) ? Key.DOT : Key.LEVEL, Key.LEVEL, line, 0);
  }

  @Override
  public Entries name(String name, int line) {
    return walk(name, Key.DOT, Key.COLON, line, 0);
  }

  @Override
  public Entries variable(String name, int line) {
    layer.hasVariableNames = true;
    String lowered = Names.loweredIfCapitals(name);
    String key = (lowered != null ? lowered : name).replace("__", ":");
    byte dot = key.indexOf(':') < 0 ? Key.LEVEL : Key.DOT;
    return walk(key, dot, Key.LEVEL, line, lowered != null ? Cell.WEAK_SPELLING : 0);
  }

  @Override
  public Entries item(int index, int line) {
    String name = Integer.toString(index);
    return step(name, name.hashCode(), Key.LEVEL, line, 0).checkNesting(Key.LEVEL, line);
  }

  private Cursor walk(String text, byte dot, byte colon, int line, int flags) {
    int separators = 0;
    int last = -1;
    boolean isPlain = dot == Key.LEVEL;
    for (int i = 0, length = text.length(); i < length; i++) {
      char c = text.charAt(i);
      if (c == '.' || c == ':' || c == '[' || c == '"') {
        // An index is the only thing in brackets that is sure to hide no dot.
        isPlain &= c != '"' && (c != '[' || isIndexAt(text, i + 1));
        last = i;
        if (++separators > 4 * Limits.LEVELS) {
          throw error(line, Limits.TOO_DEEP);
        }
      }
    }
    // In a flat key, a dot may well be meant to reach into a name in brackets.
    boolean isNested = colon == Key.COLON;
    if (separators == 0) {
      Cursor child = step(text, Names.hash(text), Key.LEVEL, line, flags);
      return isNested ? child.checkNesting(Key.LEVEL, line) : child;
    }
    // In a flat file, most keys are in the same section as the one before.
    if (lastSection != null
        && isPlain
        && last == lastSectionEnd
        && text.regionMatches(0, lastKey, 0, last + 1)) {
      String name = text.substring(last + 1);
      return lastSection.step(name, Names.hash(name), Key.LEVEL, line, flags);
    }
    Cursor cursor = this;
    for (Key step : KeyParser.append(Key.ROOT, text, dot, colon).steps()) {
      cursor = cursor.step(step.name(), step.nameHash, step.joint, line, flags);
      cursor = isNested ? cursor.checkNesting(step.joint, line) : cursor;
    }
    if (isPlain && text.charAt(last) == '.') {
      lastKey = text;
      lastSectionEnd = last;
      lastSection = cursor.parent;
    }
    return cursor;
  }

  private static boolean isIndexAt(String text, int start) {
    int end = start;
    while (end < text.length() && Character.isDigit(text.charAt(end))) {
      end++;
    }
    return text.startsWith("]", end);
  }

  private Cursor step(String name, int hash, byte joint, int line, int flags) {
    if (depth == Limits.LEVELS) {
      throw error(line, Limits.TOO_DEEP);
    }
    Cell child = cell.child(name, hash);
    if (child == null) {
      child = builder.newCell(name, hash, joint, line);
      child.flags = (byte) flags;
      child.place = place;
      if (cell.children == null) {
        cell.children = new Cells();
      }
      cell.children.add(child);
    }
    Cursor next = new Cursor(builder, layer, this, child, place, inherited);
    next.writtenName = depth == 0 ? child.name : name;
    return next;
  }

  /**
   * Warns where {@code "[a.size]"} meets {@code a: {size: …}}. They share a cell, so that a plain
   * key can reach into the name, and the cell keeps only the first reading.
   */
  private Cursor checkNesting(byte joint, int line) {
    boolean collides =
        joint == Key.LEVEL
            ? cell.joint >= Key.ENCLOSED_DOT
            : joint >= Key.ENCLOSED_DOT && cell.joint == Key.LEVEL;
    if (collides && builder.hasRoomFor(true)) {
      String message =
          "is written both in brackets and as nested keys, "
              + hereAndFirst(line)
              + "; the two are read as one, so rename one or write them alike";
      builder.report(Fault.doubt(at(line), SafeText.brief(path().toString()), message));
    }
    return this;
  }

  @Override
  public void value(String text, int line) {
    write(text, isTemplate(text) ? Cell.TEMPLATE : 0, line, false);
  }

  @Override
  public void value(String text, int line, Set<Rule> rules) {
    int flags = 0;
    if (isTemplate(text) && !rules.contains(Rule.LITERAL)) {
      flags = rules.contains(Rule.SHELL) ? Cell.TEMPLATE | Cell.SHELL : Cell.TEMPLATE;
    }
    write(text, flags, line, cell.isEntry() && rules.contains(Rule.LAST_WINS));
  }

  private boolean isTemplate(String text) {
    return layer.kind() == Layer.Kind.FILE && text.indexOf('$') >= 0 && text.contains("${");
  }

  @Override
  public void list(int line) {
    write(null, Cell.LIST, line, false);
  }

  @Override
  public void remove(int line) {
    write(null, Cell.REMOVES, line, false);
  }

  private void write(@Nullable String text, int flags, int line, boolean lastWins) {
    if (parent == null) {
      throw error(line, "the top level has no names; write keys with values, such as an object");
    }
    if (!cell.isEntry()) {
      builder.countKey(line);
      layer.size++;
    } else if (layer.kind() != Layer.Kind.PROCESS) {
      reportRepeat(line, lastWins);
    }
    if (flags == Cell.TEMPLATE && text != null && Placeholder.hasShellDefault(text)) {
      String message =
          "outside a .env file, the dash of :- is part of the default; write ${NAME:default},"
              + " or ${NAME: -5} for a negative number";
      doubt(line, message);
    }
    if ((flags & Cell.TEMPLATE) != 0 && !cell.is(Cell.TEMPLATE)) {
      layer.templates.add(path());
    }
    cell.flags = (byte) ((cell.flags & (Cell.WEAK_SPELLING | Cell.SECRET)) | flags | inherited);
    cell.value = text;
    cell.line = line;
    cell.place = place;
  }

  private void reportRepeat(int line, boolean lastWins) {
    // Spelling a long key for each of a million repeats would take hours.
    if (!builder.hasRoomFor(lastWins)) {
      return;
    }
    String remedy = lastWins ? "the later one wins, so remove the other" : "keep one of them";
    if (!lastWins && !writtenName.equals(cell.name)) {
      remedy +=
          ", or put both in brackets, as \"["
              + SafeText.brief(Names.bare(writtenName))
              + "]\", if they are two map keys";
    }
    String message = "is set twice, " + hereAndFirst(line) + "; " + remedy;
    builder.report(new Fault(at(line), SafeText.brief(path().toString()), message, lastWins));
  }

  private String hereAndFirst(int line) {
    String first = Fault.place(layer.sourceOf(cell), cell.line);
    return first.equals(at(line)) ? "here, in one spelling or two" : "here and at " + first;
  }

  void substituted(Layer.Substitution substitution) {
    layer.substitutions = layer.substitutions.isEmpty() ? new HashMap<>() : layer.substitutions;
    layer.substitutions.put(path(), substitution);
  }

  private Key path() {
    return parent == null ? Key.ROOT : new Key(parent.path(), cell.name, cell.hash, cell.joint);
  }

  private String at(int line) {
    return Fault.place(place == null ? layer.name() : place, line);
  }

  @Override
  public Entries from(String origin) {
    return new Cursor(builder, layer, parent, cell, origin, inherited);
  }

  @Override
  public Entries secret() {
    return with(Cell.SECRET);
  }

  @Override
  public Entries nextDocument() {
    Cursor next = builder.nextDocument();
    return new Cursor(builder, next.layer, null, next.cell, place, inherited);
  }

  @Override
  public void warn(int line, String message) {
    builder.report(Fault.warning(at(line), "", message));
  }

  void doubt(int line, String message) {
    builder.report(Fault.doubt(at(line), "", message));
  }

  @Override
  public RuntimeException error(int line, String message) {
    return builder.stop(Fault.error(at(line), "", message));
  }
}
