package dev.lamina.runtime.internal.bind;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.keys.Names;
import dev.lamina.runtime.internal.secrets.Masking;
import dev.lamina.runtime.internal.secrets.SecretKeys;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.Nearest;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.NearMiss;
import dev.lamina.runtime.internal.tree.Node;
import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One attempt to bind. It collects all problems instead of stopping at the first. */
public final class Binder {
  static final String NEEDS_SECTION =
      "is a single value, but a section is needed; set keys below it";

  private final boolean strict;
  private final Iterable<Key> boundKeys;
  private final List<Fault> faults = new ArrayList<>(0);
  private String owner = "";
  private int errors;
  private boolean runsAppCode = true;
  private @Nullable GivenKeys given;
  private final Set<Node> wholeNames = new HashSet<>();

  /** Keys that lie in the section being bound, but that an enclosing shape reads. */
  private final Set<Key> claimed = new HashSet<>();

  /** The objects that are being bound, one inside the other. */
  private final Map<Key, List<Member>> openSections = new HashMap<>();

  private final Map<Key, Key> defaultInputs = new HashMap<>();

  /** Where the problems are. Only a trial keeps them, and it keeps nothing else of a problem. */
  private @Nullable List<Key> keysWithProblems;

  /** What trials have shown. Without it, each level of nesting would double their number. */
  private Map<List<Object>, List<Node>> colonNames = new HashMap<>();

  /**
   * Starts an attempt.
   *
   * @param boundKeys all keys that the app has bound, which are not unknown to it
   */
  public Binder(boolean strict, Iterable<Key> boundKeys) {
    this.strict = strict;
    this.boundKeys = boundKeys;
  }

  public List<Fault> faults() {
    return faults;
  }

  public int errors() {
    return errors;
  }

  /**
   * Returns the keys that placeholders in defaults have asked for, each with one such default's
   * key.
   */
  public Map<Key, Key> defaultInputs() {
    return defaultInputs.isEmpty() ? Map.of() : defaultInputs;
  }

  void noteDefaultInput(Key input, Key defaulted) {
    defaultInputs.putIfAbsent(input, defaulted);
  }

  /**
   * Makes this a check that runs no constructor, factory or static initializer of the app. It finds
   * the problems that need none, and gives no value where one would be needed.
   */
  public void leaveOutAppCode() {
    runsAppCode = false;
  }

  boolean runsAppCode() {
    return runsAppCode;
  }

  /** Is asked before the app's code would run. A skip counts as an error, but is not reported. */
  boolean skipsAppCode() {
    return skipsIf(!runsAppCode);
  }

  /** Makes this a check that does not ask for what arrives only at deployment. */
  public void expect(GivenKeys atDeployment) {
    given = atDeployment;
  }

  /**
   * Says whether a member's value arrives only at deployment. Like a skip, that counts as an error,
   * but is not reported.
   */
  boolean awaits(Shape shape, Node node) {
    return skipsIf(given != null && given.isAwaited(shape, node));
  }

  /**
   * Returns a placeholder to complain of, in a value that has an unresolved one. If all of them are
   * awaited, that is a skip.
   */
  @Nullable String placeholderToReport(Node node) {
    String placeholder = given == null ? node.unresolved() : given.unresolvedIn(node);
    errors += placeholder == null ? 1 : 0;
    return placeholder;
  }

  /** Says whether the deployment will set a section, whose other keys must then be there too. */
  boolean awaitsMembersOf(Shape shape, Node node) {
    return given != null
        && shape.inside().form() == Shape.Form.OBJECT
        && given.anyBelow(node.key());
  }

  private boolean skipsIf(boolean isSkipped) {
    errors += isSkipped ? 1 : 0;
    return isSkipped;
  }

  /** Returns a binder that tries one reading. It reports nothing, and runs no code of the app. */
  Binder trial() {
    Binder trial = new Binder(false, List.of());
    trial.runsAppCode = false;
    trial.keysWithProblems = new ArrayList<>();
    trial.colonNames = colonNames;
    trial.given = given;
    return trial;
  }

  /** Says whether this trial has met an error or an unknown key, at or below a key. */
  boolean metProblemAt(Key key) {
    for (Key other : Objects.requireNonNull(keysWithProblems)) {
      if (other.startsWith(key)) {
        return true;
      }
    }
    return false;
  }

  Map<List<Object>, List<Node>> colonNames() {
    return colonNames;
  }

  /** Hides a key from the shape that is bound next, until it is released. */
  void claim(Node node) {
    claimed.add(node.key());
  }

  void release(Node node) {
    claimed.remove(node.key());
  }

  boolean isClaimed(Key key) {
    return claimed.contains(key);
  }

  /** Notes the members of an object, so that none of their keys is taken for a misspelling. */
  void enter(Node section, List<Member> members) {
    openSections.put(section.key(), members);
  }

  void leave(Node section) {
    openSections.remove(section.key());
  }

  /**
   * Says whether an entry or item is a {@code {}} that lacks required keys, and warns if so. That
   * is no error, since such a file has always loaded.
   */
  boolean leavesOut(Shape shape, Node entry) {
    if (!entry.isEmptySection()) {
      return false;
    }
    Binder trial = trial();
    trial.wholeName(entry);
    Object unused = shape.fromNode(entry, trial);
    boolean isIncomplete = trial.metProblemAt(entry.key());
    if (isIncomplete) {
      doubt(
          entry,
          "is left out, since it is empty and "
              + shape.type().getSimpleName()
              + " has required keys; set them, or remove it");
    }
    return isIncomplete;
  }

  /** Names the field that is bound next. It is the place of a problem that has no other. */
  public void owner(String name) {
    owner = name;
  }

  /** Binds a key that must be set. */
  public @Nullable Object require(Shape shape, Node node) {
    shape.declareSecrets(node.key(), SecretKeys.of(node.snapshot()), new ArrayList<>());
    return shape.isSetAt(node) ? shape.fromNode(node, this) : withoutKey(shape, node);
  }

  /** Binds a key if it is set. */
  public @Nullable Object ifSet(Shape shape, Node node) {
    return shape.isSetAt(node) ? require(shape, node) : null;
  }

  /** Only an optional, or a record that has defaults for everything, can do without its key. */
  @Nullable Object withoutKey(Shape shape, Node node) {
    if (shape.takesEmptySection() && node.isEmptySection()) {
      return shape.fromNode(node, this);
    }
    boolean isCollection = shape instanceof ListShape || shape instanceof MapShape;
    int before = errors;
    Object value = isCollection ? null : shape.whenMissing(node, this);
    if (value == null && errors == before) {
      missing(shape, node);
    }
    return value;
  }

  /** Binds a section into an existing object. Nothing is written unless all of it binds. */
  public void into(Object target, Shape shape, Node node) {
    if (shape instanceof ObjectShape object) {
      object.declareSecrets(node.key(), SecretKeys.of(node.snapshot()), new ArrayList<>());
      object.bindInto(target, null, node, this);
    } else {
      error(node, "can't be bound into a " + shape.type().getName() + "; use get(key, type)");
    }
  }

  /** Reports a list or a value where a section is needed. Returns whether binding can go on. */
  boolean expectSection(Node node) {
    String value = node.value();
    if (node.isList() && node.hasChildren()) {
      error(node, "is a list, but a section is needed; give the items names");
      return false;
    }
    if (value == null || value.isBlank() || (node.isAmbient() && node.hasChildren())) {
      return true;
    }
    // A key may have a value for one field and children for another.
    boolean isIgnored = node.hasChildren() && node.kind() != Layer.Kind.OVERRIDES;
    if (!isIgnored) {
      reject(node, value, NEEDS_SECTION);
    } else if (timesBound(node.key()) < 2) {
      warn(node, Masking.quoted(node, value) + " " + NEEDS_SECTION);
    }
    return isIgnored;
  }

  private int timesBound(Key key) {
    int times = 0;
    for (Key bound : boundKeys) {
      times += bound.equals(key) ? 1 : 0;
    }
    return times;
  }

  /** Notes that a node is a whole map key, so that {@code "a.b"} beside it is not its child. */
  void wholeName(Node entry) {
    wholeNames.add(entry);
  }

  boolean isWholeName(Node node) {
    return wholeNames.contains(node);
  }

  boolean hasErrorAt(Node node) {
    for (Fault fault : faults) {
      if (!fault.isWarning() && Key.of(fault.key()).startsWith(node.asWritten().key())) {
        return true;
      }
    }
    return false;
  }

  void missing(Shape shape, Node node) {
    if (node.hasChildren()) {
      error(node, "is a section, but a single value is needed; write one");
      return;
    }
    // The search is costly, and a problem beyond the limit is only counted.
    boolean isShown = faults.size() < Limits.PROBLEMS && keysWithProblems == null;
    String nearest = isShown ? NearMiss.of(node, knownKeys()) : null;
    List<String> members = new ArrayList<>();
    for (Member member : shape.type().isRecord() ? shape.members() : List.<Member>of()) {
      members.add(member.key().toString());
    }
    error(
        node,
        "is required but not set; "
            + (Masking.isDeclared(node)
                ? "give it as a variable, or in a secrets: folder"
                : "add it to a config file")
            + (members.isEmpty() ? "" : " (it has " + String.join(", ", members) + ")")
            + (nearest == null ? "" : ", or is " + nearest + " a misspelling of it?"));
  }

  private List<Key> knownKeys() {
    List<Key> known = new ArrayList<>(claimed);
    boundKeys.forEach(known::add);
    openSections.forEach(
        (section, members) ->
            members.forEach(
                member -> member.keys().forEach(key -> known.add(section.append(key)))));
    return known;
  }

  /** Reports an error of the code, which no value would mend. */
  public void refuse(Fault error) {
    errors++;
    faults.add(error);
  }

  public void error(Node node, String message) {
    add(node, message, false);
  }

  public void warn(Node node, String message) {
    // The app's own -Ddb.colour=red must not stop a start, so strict leaves it a warning.
    add(node, message, !strict || isAllAmbient(node));
  }

  /** Warns of text that has two fair readings. Not even {@code strict} makes that an error. */
  void doubt(Node node, String message) {
    if (faults.size() < Limits.PROBLEMS) {
      faults.add(Fault.doubt(placeOf(node), keyOf(node), message));
    }
  }

  private static boolean isAllAmbient(Node node) {
    boolean isAmbient = node.kind() == null ? node.hasChildren() : node.isAmbient();
    for (Node child : node.children()) {
      isAmbient = isAmbient && isAllAmbient(child);
    }
    return isAmbient;
  }

  /** Reports a value that does not fit, quoting it unless it is secret. */
  void reject(Node node, String text, String complaint) {
    error(node, Masking.quoted(node, text) + " " + complaint);
  }

  /** Reports what the app's own constructor or setter threw. */
  void thrown(Node node, String by, Throwable thrown) {
    error(node, by + " refused it: " + SafeText.brief(Masking.scrub(node, reason(thrown))));
  }

  static String reason(Throwable thrown) {
    boolean isWrapper =
        thrown instanceof InvocationTargetException
            || thrown instanceof ExceptionInInitializerError;
    Throwable cause = isWrapper && thrown.getCause() != null ? thrown.getCause() : thrown;
    return Objects.requireNonNullElse(cause.getMessage(), cause.getClass().getName());
  }

  void unknown(Node node, List<String> known) {
    if (isClaimed(node.key()) || (given != null && given.covers(node.key()))) {
      return;
    }
    for (Key bound : boundKeys) {
      if (bound.startsWith(node.asWritten().key())) {
        return;
      }
    }
    String fallback =
        known.isEmpty() ? "remove it" : "remove it, or use one of " + String.join(", ", known);
    warn(
        node,
        "is not a known key; " + Nearest.remedy(Names.bare(node.key().name()), known, fallback));
  }

  private void add(Node node, String message, boolean isWarning) {
    errors += isWarning ? 0 : 1;
    if (keysWithProblems != null) {
      keysWithProblems.add(node.key());
    } else if (faults.size() < Limits.PROBLEMS || (!isWarning && !Fault.anyError(faults))) {
      faults.add(new Fault(placeOf(node), keyOf(node), message, isWarning));
    }
  }

  private static String keyOf(Node node) {
    return SafeText.brief(node.asWritten().key().toString());
  }

  /** A missing key is placed at its section, where it would have to be added. */
  private String placeOf(Node node) {
    for (Key key = node.asWritten().key(); !key.isRoot(); key = key.parent()) {
      Node nearest = node.snapshot().node(key);
      if (!nearest.source().isEmpty()) {
        return nearest.place();
      }
    }
    return owner;
  }
}
