package dev.lamina.integrations.springlogging;

import dev.lamina.integrations.adapter.Adapter;
import dev.lamina.integrations.adapter.AgentServices;
import dev.lamina.integrations.adapter.BootShutdownHook;
import dev.lamina.integrations.adapter.HookCall;
import java.lang.invoke.MethodHandles;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.context.logging.LoggingApplicationListener;
import org.springframework.boot.logging.LoggerGroup;
import org.springframework.boot.logging.LoggerGroups;
import org.springframework.context.ConfigurableApplicationContext;

/** Passes on the log groups of one copy of Spring Boot, as Boot itself has bound them. */
public final class SpringLoggingAdapter implements Adapter {
  private final AgentServices agent;

  public SpringLoggingAdapter(AgentServices agent) {
    this.agent = agent;
  }

  @Override
  public @Nullable Object onHook(HookCall call) {
    passOn(call.self(Object.class));
    return null;
  }

  /** The groups are a bean of each context, and Boot's shutdown hook holds the contexts. */
  @Override
  public void catchUp(List<Class<?>> loaded) {
    for (ConfigurableApplicationContext context :
        BootShutdownHook.contexts(
            SpringApplication.class,
            ConfigurableApplicationContext.class,
            MethodHandles.lookup(),
            agent)) {
      if (context.isActive()) {
        passOn(
            context
                .getBeanFactory()
                .getSingleton(LoggingApplicationListener.LOGGER_GROUPS_BEAN_NAME));
      }
    }
  }

  private void passOn(@Nullable Object found) {
    if (found instanceof LoggerGroups groups) {
      Map<String, List<String>> members = new HashMap<>();
      for (LoggerGroup group : groups) {
        members.put(group.getName(), List.copyOf(group.getMembers()));
      }
      agent.logging().addGroups(members, LoggerGroups.class.getClassLoader());
    }
  }
}
