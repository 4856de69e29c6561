package dev.lamina.integrations.spring;

import static org.springframework.core.env.StandardEnvironment.SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME;

import dev.lamina.integrations.adapter.Adapter;
import dev.lamina.integrations.adapter.AgentServices;
import dev.lamina.integrations.adapter.HookCall;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;
import org.springframework.core.env.MutablePropertySources;

/** Adds Lamina's two property sources to an environment, before Spring Boot reads its files. */
public final class SpringAdapter implements Adapter {
  private static final String OVERRIDES = "laminaOverrides";
  private static final String FILES = "lamina";

  private final AgentServices agent;

  public SpringAdapter(AgentServices agent) {
    this.agent = agent;
    agent.engine().operatorView().addBlindSpot("what Spring reads is not seen");
  }

  @Override
  public @Nullable Object onHook(HookCall call) {
    switch (call.name()) {
      case SpringIntegration.CONFIGURED_ENVIRONMENT -> {
        // Spring holds no lock here, and the property sources take none when they are read.
        addSourcesTo(call.argument(0, ConfigurableEnvironment.class).getPropertySources());
        agent.logging().leaveItsOwnKeysToSpring();
      }
      default -> throw new IllegalArgumentException(call.name());
    }
    return null;
  }

  /** Each addition replaces a source of the same name, so an environment may come here twice. */
  private void addSourcesTo(MutablePropertySources sources) {
    sources.addFirst(new MapPropertySource(OVERRIDES, new LiveProperties(agent.engine(), true)));
    MapPropertySource files =
        new MapPropertySource(FILES, new LiveProperties(agent.engine(), false));
    if (sources.contains(SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME)) {
      sources.addAfter(SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME, files);
    } else {
      sources.addLast(files);
    }
  }

  @Override
  public void catchUp(List<Class<?>> loaded) {
    agent.logging().leaveItsOwnKeysToSpring();
  }
}
