package dev.lamina.integrations.log4j;

import dev.lamina.integrations.levels.AppLogging;
import dev.lamina.integrations.levels.WantedLevels;
import dev.lamina.integrations.log4j.Log4jInternals.State;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.Logger;
import org.jspecify.annotations.Nullable;

/** Gives each logger's state its level, and remembers the one that it would have without Lamina. */
final class LoggerLevels {
  /** The level that a state would have without Lamina. */
  private static final class Own {
    final Level level;

    /** Whether it came from {@code Logger.setLevel}, and not from the configuration. */
    final boolean isGiven;

    /** The levels that the state is known to agree with. */
    volatile @Nullable WantedLevels checked;

    /** The identity of the state that this one replaces, until that has been forgotten. */
    volatile @Nullable WeakReference<Object> replaced;

    Own(Level level, boolean isGiven) {
      this.level = level;
      this.isGiven = isGiven;
    }
  }

  /** Tells {@link #levelOfNewState} of a state that Lamina is making. */
  private static final ThreadLocal<@Nullable Own> making = new ThreadLocal<>();

  private final AppLogging logging;
  private final Log4jInternals internals;
  private final ConfigLevels configs;

  /** By a state's identity. It is also how loggers are found, since their context takes a lock. */
  private final Map<Object, Own> owns = Collections.synchronizedMap(new WeakHashMap<>());

  LoggerLevels(AppLogging logging, Log4jInternals internals, ConfigLevels configs) {
    this.logging = logging;
    this.internals = internals;
    this.configs = configs;
  }

  /** Returns the states of all loggers, and perhaps some that have just been replaced. */
  List<State> states() {
    List<State> states = new ArrayList<>();
    for (Object identity : owns.keySet().toArray()) {
      states.add(internals.state(identity));
    }
    return states;
  }

  /**
   * Returns the level for a state whose constructor is about to end, and may have been given one.
   */
  Level levelOfNewState(State state, boolean isGiven) {
    Own own = making.get();
    if (own == null) {
      own = new Own(state.level(), isGiven);
    }
    State before = internals.stateOf(state.logger());
    own.replaced = before == null ? null : new WeakReference<>(before.identity);
    owns.put(state.identity, own);
    WantedLevels wanted = logging.wanted();
    Level level = levelFor(state, own, wanted);
    own.checked = wanted;
    return level;
  }

  /**
   * Gives a logger its level. It is also called once Log4j has stored a new state, because a change
   * that came while that state was being made could not reach it.
   */
  void follow(Logger logger) {
    for (State state; (state = internals.stateOf(logger)) != null; ) {
      Own own = ownOf(state);
      forgetReplaced(own);
      WantedLevels wanted = logging.wanted();
      if (own.checked == wanted || levelFor(state, own, wanted).equals(state.level())) {
        own.checked = wanted;
        return;
      }
      replace(state, own.level, own.isGiven);
    }
  }

  /**
   * Notes what the app has asked of {@code Logger.setLevel}. That method does nothing if the logger
   * has the level already, and for null it copies the parent's; either may be Lamina's level.
   */
  void wasGiven(Logger logger, @Nullable Level asked) {
    // This may create the parent, and so takes the lock of the context's registry. For null,
    // setLevel has just made the same call under the same locks.
    Logger parent = asked == null ? logger.getParent() : null;
    for (boolean isNoted = false; !isNoted; ) {
      State state = Objects.requireNonNull(internals.stateOf(logger));
      Own own = ownOf(state);
      Level level = asked != null ? asked : inherited(state, parent);
      boolean isGiven = asked != null;
      isNoted =
          (own.level.equals(level) && own.isGiven == isGiven) || replace(state, level, isGiven);
    }
    follow(logger);
  }

  private Level inherited(State state, @Nullable Logger parent) {
    if (parent != null) {
      return ownOf(Objects.requireNonNull(internals.stateOf(parent))).level;
    }
    // The root keeps the level that it has, which must not be Lamina's.
    return logging.wanted().of("") == null ? ownOf(state).level : state.config().getLevel();
  }

  /** Left to the collector, old states would make each change cost more than the one before. */
  private void forgetReplaced(Own current) {
    WeakReference<Object> replaced = current.replaced;
    if (replaced != null) {
      owns.remove(replaced.get());
      current.replaced = null;
    }
  }

  private Own ownOf(State state) {
    Own own = owns.get(state.identity);
    if (own == null) {
      // It was made before the agent was attached.
      Level level = state.level();
      own = new Own(level, !level.equals(state.config().getLevel()));
      owns.put(state.identity, own);
    }
    return own;
  }

  private boolean replace(State state, Level ownLevel, boolean isGiven) {
    State next;
    making.set(new Own(ownLevel, isGiven));
    try {
      next = state.copyWith(ownLevel);
    } finally {
      making.remove();
    }
    if (!owns.containsKey(next.identity)) {
      throw new IllegalStateException("the constructor of a logger's state is not hooked");
    }
    return state.replaceWith(next);
  }

  private Level levelFor(State state, Own own, WantedLevels wanted) {
    if (wanted.isEmpty()) {
      return own.level;
    }
    String name = state.logger().getName();
    Level held =
        own.isGiven
            ? ConfigLevels.inLog4j(wanted.of(name))
            : configs.heldLevel(name, state.config(), wanted);
    return held == null ? own.level : held;
  }
}
