package dev.lamina.integrations.spring;

import dev.lamina.integrations.adapter.Adapter;
import dev.lamina.integrations.adapter.AgentServices;
import dev.lamina.integrations.adapter.BootShutdownHook;
import dev.lamina.integrations.adapter.HookCall;
import dev.lamina.integrations.spring.reads.SpringReads;
import dev.lamina.integrations.spring.sources.LaminaSources;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.reload.SourceStatus;
import java.lang.invoke.MethodHandles;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.util.ClassUtils;

/**
 * One copy of Spring. Each hook runs on a thread of the app's, perhaps under the lock of a context,
 * so none of them waits for a change of Lamina's.
 */
public final class SpringAdapter implements Adapter {
  private final AgentServices agent;
  private final Engine engine;
  private final List<ObservedContext> contexts = new CopyOnWriteArrayList<>();
  private final SpringReads reads;
  private final SpringObserver observer;

  public SpringAdapter(AgentServices agent) {
    this.agent = agent;
    this.engine = agent.engine();
    this.reads = new SpringReads(engine.scheduler(), !engine.options().is(Option.JMX, "off"));
    this.observer = new SpringObserver(engine, contexts, reads);
    engine.operatorView().observe(observer);
  }

  @Override
  public @Nullable Object onHook(HookCall call) {
    switch (call.name()) {
      case SpringIntegration.LOOKS_UP -> {
        reads.accept(call.nullableArgument(0, Object.class));
        return reads;
      }
      case SpringIntegration.BINDER_LOOKED_UP ->
          reads.noteBinder(
              call.argument(0, Object.class).toString(), call.result(Object.class) != null);
      case SpringIntegration.CONFIGURED_ENVIRONMENT -> {
        engine.noteFrameworkStart(true);
        // It is the only argument before Spring Boot 2.4, and the second since.
        ConfigurableEnvironment environment =
            call.argument(call.argumentCount() - 1, ConfigurableEnvironment.class);
        LaminaSources.addOverrides(engine, environment, reads).addFiles(environment);
        agent.logging().leaveItsOwnKeysToSpring();
      }
      case SpringIntegration.LOADED_FILES ->
          loadedFiles(call.argument(0, ConfigurableEnvironment.class));
      case SpringIntegration.PREPARED_CONTEXT ->
          prepared(call.argument(0, ConfigurableApplicationContext.class).getEnvironment());
      case SpringIntegration.STARTS_CONTEXT ->
          starts(call.self(ConfigurableApplicationContext.class));
      case SpringIntegration.STARTED_CONTEXT ->
          started(call.self(ConfigurableApplicationContext.class));
      case SpringIntegration.CLOSES_CONTEXT -> closes(call.self(Object.class));
      default -> throw new IllegalArgumentException(call.name());
    }
    return null;
  }

  private static void loadedFiles(ConfigurableEnvironment environment) {
    LaminaSources sources = LaminaSources.in(environment);
    if (sources != null) {
      sources.springHasLoaded(environment);
    }
  }

  private static void prepared(ConfigurableEnvironment environment) {
    LaminaSources sources = LaminaSources.in(environment);
    if (sources != null) {
      sources.environmentIsReady(environment);
    }
  }

  private synchronized ObservedContext find(ConfigurableApplicationContext context) {
    contexts.removeIf(observed -> observed.app.get() == null);
    for (ObservedContext observed : contexts) {
      if (observed.app.is(context)) {
        return observed;
      }
    }
    ObservedContext added = new ObservedContext(engine, context);
    contexts.add(added);
    return added;
  }

  private void starts(ConfigurableApplicationContext context) {
    engine.noteFrameworkStart(true);
    ObservedContext observed = find(context);
    if (LaminaSources.in(context.getEnvironment()) != null) {
      observed.beans.starts();
    }
  }

  private void started(ConfigurableApplicationContext context) {
    ObservedContext observed = find(context);
    observed.app.started();
    reads.appHasStarted();
    LaminaSources sources = LaminaSources.in(context.getEnvironment());
    if (sources != null) {
      // The files register first, so that the beans find an edit parsed.
      sources.followFiles(context);
      observed.beans.hasStarted();
    }
    engine.noteFrameworkStart(false);
    engine.operatorView().appChanged();
  }

  private void closes(Object context) {
    for (ObservedContext observed : List.copyOf(contexts)) {
      if (observed.app.is(context)) {
        observed.beans.close();
        contexts.remove(observed);
      }
    }
    if (context instanceof ConfigurableApplicationContext closing) {
      LaminaSources sources = LaminaSources.in(closing.getEnvironment());
      if (sources != null) {
        sources.stopIfOf(closing);
      }
    }
    engine.operatorView().appChanged();
  }

  @Override
  public void catchUp(List<Class<?>> loaded) {
    for (Class<?> type : loaded) {
      if (type.getName().equals("org.springframework.boot.SpringApplication")
          && ClassUtils.isVisible(type, SpringAdapter.class.getClassLoader())) {
        agent.logging().leaveItsOwnKeysToSpring();
        for (ConfigurableApplicationContext context :
            BootShutdownHook.contexts(
                type, ConfigurableApplicationContext.class, MethodHandles.lookup(), agent)) {
          if (context.isRunning()) {
            LaminaSources.addOverrides(engine, context.getEnvironment(), reads).register();
            find(context).isAttached = true;
            started(context);
          }
        }
      }
    }
    String note =
        "contexts from before the attach may be missing; only Spring Boot's shutdown hook tells of any";
    observer.remark(
        new SourceStatus(
            "app: Spring", contexts.isEmpty() ? "not understood" : "observed", 0, null, "", note));
  }
}
