package dev.lamina.integrations.spring;

import dev.lamina.integrations.spring.beans.ContextBeans;
import dev.lamina.integrations.spring.context.AppCode;
import dev.lamina.integrations.spring.context.AppContext;
import dev.lamina.integrations.spring.context.OwnReading;
import dev.lamina.integrations.spring.view.AppSources;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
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

  /** Runs work that asks the context's property sources, as they are under a snapshot. */
  <T extends @Nullable Object> T ask(Snapshot snapshot, Supplier<T> work) {
    return app.code()
        .call(AppCode.SOURCES, AppCode.SOURCES, () -> new OwnReading(snapshot).run(work));
  }
}
