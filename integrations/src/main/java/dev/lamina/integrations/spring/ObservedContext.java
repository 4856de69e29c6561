package dev.lamina.integrations.spring;

import dev.lamina.integrations.spring.beans.ContextBeans;
import dev.lamina.integrations.spring.context.AppContext;
import dev.lamina.integrations.spring.view.AppSources;
import dev.lamina.runtime.internal.engine.Engine;
import org.springframework.context.ConfigurableApplicationContext;

/** One context, with what the packages below keep about it. */
final class ObservedContext {
  final AppContext app;
  final AppSources sources;
  final ContextBeans beans;

  /** Whether it had started before the agent came, so that its reads at start are not known. */
  volatile boolean isAttached;

  ObservedContext(Engine engine, ConfigurableApplicationContext context) {
    this.app = new AppContext(context);
    this.sources = new AppSources(app);
    this.beans = new ContextBeans(engine, app, sources);
  }
}
