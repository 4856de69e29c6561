package dev.lamina.integrations.levels;

import dev.lamina.jmx.Loggers;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.text.Nearest;
import dev.lamina.runtime.internal.tree.Layer;
import dev.lamina.runtime.internal.tree.Node;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** What the key of a level reaches among the loggers that exist. */
final class LevelVerdicts {
  private LevelVerdicts() {}

  static List<Verdict> of(Node node, AppLogging logging) {
    Node winner = WantedLevels.winnerOver(node);
    if (winner != null) {
      return List.of(lostTo(winner, node));
    }
    Key named = WantedLevels.loggerOf(node);
    List<Loggers.Row> loggers = logging.list();
    Set<Key> members = logging.groups().get(named);
    Set<Key> tops = members == null ? Set.of(named) : members;
    Map<String, List<Loggers.Row>> byFramework =
        loggers.stream()
            .filter(row -> tops.stream().anyMatch(Key.of(row.logger())::startsWith))
            .collect(
                Collectors.groupingBy(Loggers.Row::framework, TreeMap::new, Collectors.toList()));
    if (byFramework.isEmpty()) {
      return List.of(
          members == null
              ? unread(named, loggers)
              : Verdict.unread(
                  "no logger of Spring's group exists yet",
                  "one that is made later gets the level"));
    }
    LogLevel level = LogLevel.named(String.valueOf(node.value()).strip());
    Set<Loggers.Row> hiding =
        level == null || level == LogLevel.OFF
            ? Set.of()
            : logging.loggersNamedBy(one -> one.loggersThatHide(level));
    Set<Loggers.Row> capped =
        level == null || level == LogLevel.OFF
            ? Set.of()
            : logging.loggersNamedBy(one -> one.loggersWithHigherMinimum(level));
    List<Verdict> verdicts = new ArrayList<>();
    byFramework.forEach(
        (framework, rows) -> {
          boolean isOne = rows.size() == 1;
          verdicts.add(
              Verdict.applied(
                      rows.size() + " " + framework + (isOne ? " logger" : " loggers"),
                      isOne ? "" : "one with a level of its own keeps that")
                  .withNote(members == null ? "" : "of Spring's group")
                  .withNote(
                      hiding.containsAll(rows)
                          ? "but every appender's threshold hides " + level + " lines"
                          : "")
                  .withNote(
                      rows.stream().anyMatch(capped::contains)
                          ? "but a minimum level drops "
                              + level
                              + " lines; in Quarkus, build with a lower quarkus.log.min-level"
                          : ""));
        });
    return verdicts;
  }

  /** Of two overrides for one logger, that under {@code Logging:LogLevel} wins. */
  private static Verdict lostTo(Node winner, Node node) {
    boolean overrideWouldWin =
        node.kind() != Layer.Kind.OVERRIDES
            && (winner.kind() != Layer.Kind.OVERRIDES
                || (node.key().startsWith(LevelBinding.LOG_LEVEL)
                    && winner.key().startsWith(LevelBinding.SPRING_LEVEL)));
    String why = winner.key() + " decides that level";
    return new Verdict(Verdict.Kind.UNREAD, why, winner.place(), overrideWouldWin);
  }

  private static Verdict unread(Key named, List<Loggers.Row> loggers) {
    if (loggers.isEmpty()) {
      return Verdict.unread(
          "no logger that Lamina can reach exists",
          "it reaches Logback, Log4j, reload4j, Jetty's logging and java.util.logging");
    }
    Set<String> names = new TreeSet<>();
    for (Loggers.Row row : loggers) {
      for (Key key = Key.of(row.logger()); !key.isRoot(); key = key.parent()) {
        names.add(key.dottedBelow(0));
      }
    }
    String nearest = Nearest.to(named.dottedBelow(0), names);
    return Verdict.unread("no logger has that name yet", "one that is made later gets the level")
        .withNote(nearest == null ? "" : "did you mean " + nearest + "?");
  }
}
