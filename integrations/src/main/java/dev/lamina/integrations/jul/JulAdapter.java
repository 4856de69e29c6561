package dev.lamina.integrations.jul;

import dev.lamina.integrations.adapter.Adapter;
import dev.lamina.integrations.adapter.AgentServices;
import dev.lamina.integrations.adapter.HookCall;
import dev.lamina.integrations.levels.AppLogging;
import dev.lamina.integrations.levels.Framework;
import dev.lamina.integrations.levels.LogLevel;
import dev.lamina.jmx.Loggers;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.WeakHashMap;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogManager;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * {@code java.util.logging}, under any manager. The manager is asked for only after the app has had
 * a logger from it, since the first call chooses it for good.
 *
 * <p>The lock order is: the manager's configuration lock, the monitor of a logger context or of
 * Tomcat's manager, and last the tree lock (the JDK's, or JBoss's). The hook in {@code setLevel}
 * runs before the tree lock is taken, and takes none of them. The hook that follows a new logger
 * may run under the first two, where the manager asks for a parent. It only gets loggers and sets
 * their levels, as the manager does in the same place. {@link JulConsoles} has the rule for
 * handlers.
 */
public final class JulAdapter implements Adapter, Framework {
  private final AppLogging logging;
  private final JulConsoles consoles;

  /** By context class loader under Tomcat. Other managers have one tree, kept under null. */
  private final Map<@Nullable ClassLoader, JulTree> trees =
      Collections.synchronizedMap(new WeakHashMap<>());

  public JulAdapter(AgentServices agent) {
    this.logging = agent.logging();
    this.consoles = new JulConsoles(logging);
    logging.add(this, null);
  }

  @Override
  public @Nullable Object onHook(HookCall call) {
    switch (call.name()) {
      case JulIntegration.SETS_LEVEL -> {
        Logger logger = call.self(Logger.class);
        Level asked = call.nullableArgument(0, Level.class);
        // JBoss's logger passes the filtered level on to its
        // superclass, which must not filter again.
        boolean isJboss = logger.getClass().getName().equals("org.jboss.logmanager.Logger");
        return isJboss ? asked : filter(logger, asked);
      }
      case JulIntegration.JBOSS_SETS_LEVEL -> {
        return filter(call.self(Logger.class), call.nullableArgument(0, Level.class));
      }
      case JulIntegration.ADDED_HANDLER -> consoles.follow(call.argument(0, Handler.class));
      case JulIntegration.RETURNS_LOGGER -> follow(call.result(Logger.class));
      default -> throw new IllegalArgumentException(call.name());
    }
    return null;
  }

  /** Returns the level that a logger gets when the app asks for one. */
  private @Nullable Level filter(Logger logger, @Nullable Level asked) {
    String inherits = logging.returningToInherited.get();
    Level own = inherits != null && inherits.equals(logger.getName()) ? null : asked;
    for (JulTree tree : allTrees()) {
      JulTree.Held held = tree.held(logger);
      if (held != null) {
        return tree.filter(held, own);
      }
    }
    return own;
  }

  /** Gives a logger that the app has asked for, and its ancestors, their levels. */
  private void follow(@Nullable Logger logger) {
    LogManager manager = LogManager.getLogManager();
    // There is none while a manager's own constructor runs.
    if (manager != null && !isBridge(manager) && logger != null) {
      JulTree tree = tree(manager, Thread.currentThread().getContextClassLoader());
      tree.follow(logger.getName() == null ? "" : logger.getName());
    }
  }

  @Override
  public void catchUp(List<Class<?>> loaded) {
    for (Class<?> type : loaded) {
      // It is loaded only once the manager is chosen.
      if (type.getName().equals("java.util.logging.LogManager$RootLogger")) {
        followExistingLoggers(loaded);
      }
    }
  }

  private void followExistingLoggers(List<Class<?>> loaded) {
    LogManager manager = LogManager.getLogManager();
    if (isBridge(manager)) {
      return;
    }
    tree(manager, ClassLoader.getSystemClassLoader());
    if (isTomcats(manager)) {
      for (Class<?> type : loaded) {
        ClassLoader loader = type.getClassLoader();
        if (loader != null
            && (type.getName().equals("org.apache.catalina.Server")
                || loader.getClass().getName().endsWith("WebappClassLoader"))) {
          tree(manager, loader);
        }
      }
    }
    for (JulTree tree : allTrees()) {
      for (Logger logger : tree.loggers()) {
        for (Handler handler : logger.getHandlers()) {
          consoles.follow(handler);
        }
      }
    }
    apply();
  }

  private JulTree tree(LogManager manager, @Nullable ClassLoader context) {
    ClassLoader owner =
        !isTomcats(manager) ? null : context == null ? ClassLoader.getSystemClassLoader() : context;
    JulTree tree = trees.get(owner);
    if (tree == null) {
      JulTree made = new JulTree(logging, manager, owner);
      tree = Objects.requireNonNullElse(trees.putIfAbsent(owner, made), made);
    }
    return tree;
  }

  /** Under Log4j's manager, the loggers are views of Log4j's, and have no levels of their own. */
  private static boolean isBridge(LogManager manager) {
    return manager.getClass().getName().startsWith("org.apache.logging.");
  }

  private static boolean isTomcats(LogManager manager) {
    for (Class<?> type = manager.getClass();
        type != LogManager.class;
        type = type.getSuperclass()) {
      if (type.getName().equals("org.apache.juli.ClassLoaderLogManager")) {
        return true;
      }
    }
    return false;
  }

  private JulTree[] allTrees() {
    return trees.values().toArray(new JulTree[0]);
  }

  @Override
  public void apply() {
    for (JulTree tree : allTrees()) {
      tree.apply();
    }
    consoles.apply();
  }

  @Override
  public void list(Collection<Loggers.Row> rows) {
    for (JulTree tree : allTrees()) {
      for (Logger logger : tree.loggers()) {
        Level level = levelOf(logger);
        String name = logger.getName().isEmpty() ? ROOT : logger.getName();
        rows.add(
            new Loggers.Row(
                name,
                level == null ? "INFO" : level.getName(),
                "java.util.logging",
                tree.held(logger) != null));
      }
    }
  }

  @Override
  public Collection<String> loggersThatHide(LogLevel level) {
    List<String> names = new ArrayList<>();
    for (JulTree tree : allTrees()) {
      for (Logger logger : tree.loggers()) {
        if (handlersHide(logger, JulLevels.of(level))) {
          names.add(logger.getName().isEmpty() ? ROOT : logger.getName());
        }
      }
    }
    return names;
  }

  /** JBoss's manager gives each logger a minimum, which Quarkus fixes when the app is built. */
  @Override
  public Collection<String> loggersWithHigherMinimum(LogLevel level) {
    Level asked = JulLevels.of(level);
    return Stream.of(allTrees())
        .flatMap(tree -> tree.loggers().stream())
        .filter(logger -> asked.equals(levelOf(logger)) && !logger.isLoggable(asked))
        .map(logger -> logger.getName().isEmpty() ? ROOT : logger.getName())
        .toList();
  }

  private static @Nullable Level levelOf(Logger logger) {
    Logger source = logger;
    while (source.getLevel() == null && source.getParent() != null) {
      source = source.getParent();
    }
    return source.getLevel();
  }

  private static boolean handlersHide(Logger logger, Level level) {
    List<Handler> handlers = new ArrayList<>();
    for (Logger step = logger;
        step != null;
        step = step.getUseParentHandlers() ? step.getParent() : null) {
      Collections.addAll(handlers, step.getHandlers());
    }
    return !handlers.isEmpty()
        && handlers.stream().allMatch(handler -> handler.getLevel().intValue() > level.intValue());
  }
}
