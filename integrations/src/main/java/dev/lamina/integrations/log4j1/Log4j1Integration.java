package dev.lamina.integrations.log4j1;

import dev.lamina.integrations.adapter.AgentServices;
import dev.lamina.integrations.adapter.Hook;
import dev.lamina.integrations.adapter.Hook.When;
import dev.lamina.integrations.adapter.Integration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The hooks in Log4j 1.2 and reload4j. {@link Log4j1Adapter} says what they do. */
public final class Log4j1Integration implements Integration {
  private static final String CATEGORY = "org/apache/log4j/Category";
  private static final String ROOT = "org/apache/log4j/spi/RootLogger";
  private static final String OLD_ROOT = "org/apache/log4j/spi/RootCategory";
  private static final String HIERARCHY = "org/apache/log4j/Hierarchy";

  public static final String REGISTRATION =
      "dev.lamina.integrations.log4j1.Log4j1Integration"
          + (" " + CATEGORY + " " + ROOT + " " + OLD_ROOT + " " + HIERARCHY);

  static final String SETS_LEVEL = "setsLevel";
  static final String HAS_SET_LEVEL = "hasSetLevel";
  static final String MADE_LOGGER = "madeLogger";

  @Override
  public List<Hook> hooks() {
    List<Hook> hooks = new ArrayList<>();
    for (String logger : List.of(CATEGORY, ROOT, OLD_ROOT)) {
      hooks.add(new Hook(SETS_LEVEL, logger, "setLevel(", When.FILTER));
      hooks.add(new Hook(HAS_SET_LEVEL, logger, "setLevel(", When.EXIT));
    }
    hooks.add(new Hook(SETS_LEVEL, CATEGORY, "setPriority(", When.FILTER));
    hooks.add(new Hook(HAS_SET_LEVEL, CATEGORY, "setPriority(", When.EXIT));
    hooks.add(new Hook(MADE_LOGGER, HIERARCHY, "updateParents(", When.EXIT));
    return hooks;
  }

  @Override
  public boolean isGenuine(String className, byte[] classFile) {
    return !Bridges.isOfABridge(classFile)
        && (className.equals(HIERARCHY) || Bridges.storesLevelItself(classFile));
  }

  /** A class path may mix a bridge with the real library, and then its {@code Category} decides. */
  @Override
  public @Nullable ClassLoader loaderOf(Class<?> registered) throws ClassNotFoundException {
    Class<?> category =
        Class.forName(CATEGORY.replace('/', '.'), false, registered.getClassLoader());
    if (Bridges.isOfABridge(category)) {
      throw new ClassNotFoundException(category.getName() + " is a bridge's");
    }
    return category.getClassLoader();
  }

  @Override
  public String adapterName() {
    return "Log4j1Adapter";
  }

  @Override
  public void report(String failure, AgentServices agent) {
    agent.reportWhileLevelsAreSet(failure);
  }
}
