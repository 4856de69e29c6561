package dev.lamina.integrations.spring;

import dev.lamina.integrations.adapter.AgentServices;
import dev.lamina.integrations.adapter.Hook;
import dev.lamina.integrations.adapter.Hook.When;
import dev.lamina.integrations.adapter.Integration;
import dev.lamina.runtime.internal.text.Fault;
import java.util.List;

/** The hooks in Spring and Spring Boot. {@link SpringAdapter} says what they do. */
public final class SpringIntegration implements Integration {
  private static final String SPRING = "org/springframework/";

  /** It passes the same moments as {@code SpringApplication}, and is a sixth of that to weave. */
  private static final String RUN_LISTENERS = SPRING + "boot/SpringApplicationRunListeners";

  private static final String FILE_LOADING =
      SPRING + "boot/context/config/ConfigDataEnvironmentPostProcessor";
  private static final String CONTEXT = SPRING + "context/support/AbstractApplicationContext";
  private static final String RESOLVER = SPRING + "core/env/PropertySourcesPropertyResolver";
  private static final String PROPERTIES = SPRING + "boot/context/properties/";
  private static final String BOOT_RESOLVER =
      PROPERTIES + "source/ConfigurationPropertySourcesPropertyResolver";
  private static final String BINDER = PROPERTIES + "bind/Binder";
  private static final String BINDER_RESOLVER =
      PROPERTIES + "bind/PropertySourcesPlaceholdersResolver";

  public static final String REGISTRATION =
      "dev.lamina.integrations.spring.SpringIntegration"
          + (" " + RUN_LISTENERS + " " + FILE_LOADING + " " + CONTEXT)
          + (" " + RESOLVER + " " + BOOT_RESOLVER + " " + BINDER + " " + BINDER_RESOLVER);

  static final String CONFIGURED_ENVIRONMENT = "configuredEnvironment";
  static final String LOADED_FILES = "loadedFiles";
  static final String PREPARED_CONTEXT = "preparedContext";
  static final String STARTS_CONTEXT = "startsContext";
  static final String STARTED_CONTEXT = "startedContext";
  static final String CLOSES_CONTEXT = "closesContext";
  static final String LOOKS_UP = "looksUp";
  static final String BINDER_LOOKED_UP = "binderLookedUp";

  @Override
  public List<Hook> hooks() {
    return List.of(
        new Hook(CONFIGURED_ENVIRONMENT, RUN_LISTENERS, "environmentPrepared(", When.ENTRY),
        new Hook(LOADED_FILES, FILE_LOADING, "postProcessEnvironment(", When.EXIT),
        new Hook(PREPARED_CONTEXT, RUN_LISTENERS, "contextPrepared(", When.ENTRY),
        new Hook(STARTS_CONTEXT, CONTEXT, "prepareRefresh(", When.EXIT),
        new Hook(STARTED_CONTEXT, CONTEXT, "finishRefresh(", When.EXIT),
        new Hook(CLOSES_CONTEXT, CONTEXT, "doClose(", When.ENTRY),
        // A hook in the property sources would take the actuator's listing for a read of all keys.
        new Hook(
            LOOKS_UP, RESOLVER, "getProperty(Ljava/lang/String;Ljava/lang/Class;Z", When.HOT_ENTRY),
        new Hook(LOOKS_UP, BOOT_RESOLVER, "findPropertyValue(", When.HOT_ENTRY),
        new Hook(LOOKS_UP, BINDER_RESOLVER, "resolvePlaceholder(", When.HOT_ENTRY),
        new Hook(BINDER_LOOKED_UP, BINDER, "findProperty(", When.EXIT));
  }

  @Override
  public String adapterName() {
    return "SpringAdapter";
  }

  /** Only a failure that keeps Lamina's values from Spring is a problem. The rest only observes. */
  @Override
  public void report(String failure, AgentServices agent) {
    if (failure.contains(RUN_LISTENERS.replace('/', '.'))) {
      agent
          .engine()
          .report(Fault.error("", "", "Spring Boot does NOT see the configuration; " + failure));
    } else {
      agent.engine().operatorView().addNotUnderstood("Spring", failure);
    }
  }
}
