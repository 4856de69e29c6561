package dev.lamina.integrations.levels;

import dev.lamina.jmx.report.LoggersReport;
import dev.lamina.runtime.internal.bind.Binder;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Names;
import dev.lamina.runtime.internal.secrets.Masking;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.Nearest;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The levels that one snapshot asks for. The root logger's name is empty. */
public final class WantedLevels {
  public static final WantedLevels NONE = new WantedLevels();

  private final Map<Key, LogLevel> levels = new HashMap<>();

  /** Those given as {@code logging.level.*} to the process, which Spring Boot reads itself. */
  private final Set<Key> seenBySpring = new HashSet<>();

  /** Those of the loggers whose names are in brackets, and so fit no other spelling. */
  private final Map<String, LogLevel> exact = new HashMap<>();

  private WantedLevels() {}

  /** Reads the levels, and gives the binder an error for each name that is no level. */
  public static WantedLevels read(Snapshot snapshot, Binder binder) {
    return read(snapshot, new HashMap<>(), binder);
  }

  /** Several keys may name one logger. Returns the one that decides, if it is another than this. */
  static @Nullable Node winnerOver(Node node) {
    Map<Key, Node> winners = new HashMap<>();
    WantedLevels wanted = read(node.snapshot(), winners, new Binder(false, List.of()));
    Node winner =
        wanted.exact.containsKey(node.key().dottedBelow(2)) ? null : winners.get(loggerOf(node));
    return winner == null || winner.key().equals(node.key()) ? null : winner;
  }

  private static WantedLevels read(Snapshot snapshot, Map<Key, Node> winners, Binder binder) {
    WantedLevels wanted = new WantedLevels();
    for (Key section : List.of(LevelBinding.LOG_LEVEL, LevelBinding.SPRING_LEVEL)) {
      Node top = snapshot.node(section);
      // -Dlogging.level=debug is many an app's own switch.
      if (top.value() != null
          && top.kind() != Layer.Kind.PROCESS
          && section == LevelBinding.LOG_LEVEL) {
        binder.warn(top, "names no logger; for the root, write Logging:LogLevel:Default");
      }
      wanted.readBelow(top, winners, binder);
    }
    for (Map.Entry<Key, Node> winner : winners.entrySet()) {
      Node rival = winners.get(loggerOf(winner.getValue()));
      if (rival != null && rival.outranks(winner.getValue())) {
        wanted.exact.remove(winner.getValue().key().dottedBelow(2));
      }
    }
    return wanted;
  }

  private void readBelow(Node section, Map<Key, Node> winners, Binder binder) {
    for (Node node : section.children()) {
      String text = node.value();
      if (text != null && !text.isBlank()) {
        add(node, text.strip(), winners, binder);
      }
      readBelow(node, winners, binder);
    }
  }

  private void add(Node node, String text, Map<Key, Node> winners, Binder binder) {
    boolean isSprings =
        node.kind() == Layer.Kind.PROCESS && node.key().startsWith(LevelBinding.SPRING_LEVEL);
    LogLevel level = LogLevel.named(text);
    if (level == null) {
      // Many an app has a -Dlogging.level.console=verbose of its own, and Spring expands
      // placeholders in arguments and variables, which Lamina does not.
      if (!node.isAmbient() && !(isSprings && text.contains("${"))) {
        String all = "use TRACE, DEBUG, INFO, WARN, ERROR or OFF";
        String remedy = Masking.isSecret(node) ? all : Nearest.remedy(text, LogLevel.names(), all);
        String message = Masking.quoted(node, text) + " is no log level; " + remedy;
        if (isSprings) {
          // LOGGING__LEVEL__X may be meant for Lamina or for the
          // app, so not even strict refuses it.
          binder.faults().add(Fault.warning(node.place(), node.key().toString(), message));
        } else {
          binder.error(node, message);
        }
      }
      return;
    }
    Key logger = loggerOf(node);
    if (node.key().isEnclosed() && logger.equals(Key.of(node.key().dottedBelow(2))) && !isSprings) {
      winners.put(node.key(), node);
      exact.putIfAbsent(node.key().dottedBelow(2), level);
      return;
    }
    Node rival = winners.get(logger);
    if (rival == null || node.outranks(rival)) {
      winners.put(logger, node);
      levels.put(logger, level);
      if (isSprings) {
        seenBySpring.add(logger);
      } else {
        seenBySpring.remove(logger);
      }
    }
  }

  /** Returns the logger that a key below one of the two sections names. */
  static Key loggerOf(Node node) {
    return loggerNamed(node.key().dottedBelow(2));
  }

  static Key loggerNamed(String written) {
    String name = LoggersReport.withoutWildcard(written);
    return Names.same(name, "Default") || Names.same(name, "root") ? Key.ROOT : Key.of(name);
  }

  /**
   * Moves the level of each group to its members. A member's own key beats that, and of two groups
   * the more detailed one wins.
   */
  WantedLevels withMembersOf(Map<Key, Set<Key>> groups) {
    WantedLevels all = new WantedLevels();
    all.levels.putAll(levels);
    all.levels.keySet().removeAll(groups.keySet());
    all.exact.putAll(exact);
    all.seenBySpring.addAll(seenBySpring);
    for (Map.Entry<Key, Set<Key>> group : groups.entrySet()) {
      LogLevel level = levels.get(group.getKey());
      if (level == null || seenBySpring.contains(group.getKey())) {
        continue;
      }
      for (Key member : group.getValue()) {
        if (!levels.containsKey(member) || member.equals(group.getKey())) {
          all.levels.merge(member, level, (one, other) -> one.compareTo(other) < 0 ? one : other);
        }
      }
    }
    return all;
  }

  WantedLevels withoutThoseSeenBySpring() {
    WantedLevels rest = new WantedLevels();
    rest.levels.putAll(levels);
    rest.exact.putAll(exact);
    rest.levels.keySet().removeAll(seenBySpring);
    return rest;
  }

  public boolean isEmpty() {
    return levels.isEmpty() && exact.isEmpty();
  }

  /** Returns the level for exactly this logger. */
  public @Nullable LogLevel of(String logger) {
    LogLevel level = exact.get(logger);
    return level != null || levels.isEmpty() ? level : levels.get(Key.of(logger));
  }

  /** Returns those of a logger and its ancestors that have a level, in its spelling, root first. */
  public List<String> along(String logger) {
    if (isEmpty()) {
      return List.of();
    }
    List<String> names = new ArrayList<>();
    if (levels.containsKey(Key.ROOT)) {
      names.add("");
    }
    for (int end = hasAnyBelowRoot(logger) ? 1 : Integer.MAX_VALUE; end <= logger.length(); end++) {
      if ((end == logger.length() || logger.charAt(end) == '.')
          && of(logger.substring(0, end)) != null) {
        names.add(logger.substring(0, end));
      }
    }
    return names;
  }

  private boolean hasAnyBelowRoot(String logger) {
    for (Key key = Key.of(logger); !key.isRoot(); key = key.parent()) {
      if (levels.containsKey(key)) {
        return true;
      }
    }
    return !exact.isEmpty();
  }

  /** Returns the most detailed level that any logger has. */
  public LogLevel finest() {
    LogLevel finest = LogLevel.OFF;
    List<LogLevel> all = new ArrayList<>(levels.values());
    all.addAll(exact.values());
    for (LogLevel level : all) {
      finest = level.compareTo(finest) < 0 ? level : finest;
    }
    return finest;
  }
}
