package dev.lamina.integrations.levels;

import dev.lamina.runtime.internal.bind.Binder;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.keys.Names;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.List;
import java.util.Locale;

/** Finds keys under {@code Logging} that look like a level and set none. */
public final class StrayLevels {
  /** The sections that do set levels, and Spring Boot's own whose values may read like one. */
  private static final List<String> KNOWN =
      List.of(
          "LogLevel",
          "level",
          "threshold",
          "group",
          "pattern",
          "file",
          "structured",
          "logback",
          "log4j2");

  /** Any setting may have these for its value. */
  private static final List<String> COMMON_WORDS = List.of("all", "config", "off", "none", "false");

  private StrayLevels() {}

  /**
   * Gives the binder a warning for each. The app may read the key itself, so not even strict
   * refuses it.
   */
  public static void warnOf(Snapshot snapshot, Binder binder) {
    for (Node section : snapshot.node(LevelBinding.LOGGING).children()) {
      boolean isKnown = false;
      for (String name : KNOWN) {
        isKnown |= Names.same(name, section.key().name());
      }
      if (!isKnown) {
        visit(section, binder);
      } else if (Names.same("file", section.key().name())) {
        // Spring has logging.file.name, and .NET apps have Logging:File:LogLevel.
        visit(section.at(Key.of("LogLevel")), binder);
        visit(section.at(Key.of("level")), binder);
      }
    }
  }

  private static void visit(Node node, Binder binder) {
    String text = node.value();
    if (text != null
        && !node.isAmbient()
        && looksLikeALevel(node.key(), text.strip())
        && binder.faults().size() < Limits.PROBLEMS) {
      String message =
          "sets no log level; write Logging:LogLevel:Default, or Logging:LogLevel:NAME for one logger";
      binder
          .faults()
          .add(Fault.warning(node.place(), SafeText.brief(node.key().toString()), message));
    }
    for (Node child : node.children()) {
      visit(child, binder);
    }
  }

  private static boolean looksLikeALevel(Key key, String text) {
    String word = text.toLowerCase(Locale.ROOT);
    boolean namesALevel = key.toString().toLowerCase(Locale.ROOT).contains("level");
    return LogLevel.named(text) != null
        && (!COMMON_WORDS.contains(word) || (namesALevel && !word.equals("false")));
  }
}
