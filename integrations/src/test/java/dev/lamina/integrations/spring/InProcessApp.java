package dev.lamina.integrations.spring;

import dev.lamina.integrations.adapter.AgentServices;
import dev.lamina.integrations.adapter.HookCall;
import dev.lamina.integrations.levels.LevelBinding;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.engine.Setup;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.notify.Caller;
import dev.lamina.runtime.internal.options.OptionsReader;
import dev.lamina.runtime.internal.override.ChangeRequest;
import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.source.ProcessInfo;
import dev.lamina.runtime.internal.source.Resources;
import dev.lamina.runtime.internal.text.DiscardingLog;
import dev.lamina.runtime.internal.watch.Scheduler;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import org.springframework.boot.context.properties.ConfigurationPropertiesBindingPostProcessor;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.convert.ApplicationConversionService;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.support.PropertySourcesPlaceholderConfigurer;

/**
 * A real engine and a real Spring context in this JVM, on a clock that moves only when told to. It
 * calls the adapter where the agent's hooks would.
 */
final class InProcessApp implements AutoCloseable, Scheduler {
  private static final Caller OPERATOR = new Caller("ops", "");

  private record Timed(long time, Runnable task) {}

  final Engine engine;
  final AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();
  private final Path file;
  private final SpringAdapter adapter;
  private final PriorityQueue<Timed> tasks =
      new PriorityQueue<>(Comparator.comparingLong(Timed::time));
  private volatile long now;

  /** The values go into a file of Lamina's, whose edits reach the beans. */
  InProcessApp(Path folder, Map<String, String> values) {
    file = folder.resolve("appsettings.properties");
    save(values);
    OptionsReader options =
        new OptionsReader()
            .add("dir", folder.toString(), "test")
            .agentArgument("beans=live,watch=false");
    engine =
        Engine.start(
            new Setup(
                    options.read(Map.of(), Map.of()),
                    ProcessInfo.none(),
                    Resources.of(List.of(), folder),
                    new DiscardingLog())
                .scheduler(this));
    adapter = new SpringAdapter(new AgentServices(engine, new LevelBinding(null), null));
  }

  InProcessApp start(Class<?>... beans) {
    ConfigurationPropertySources.attach(context.getEnvironment());
    hook(SpringIntegration.CONFIGURED_ENVIRONMENT, context.getEnvironment());
    hook(SpringIntegration.PREPARED_CONTEXT, context);
    context.setClassLoader(beans[0].getClassLoader());
    context.getBeanFactory().setConversionService(ApplicationConversionService.getSharedInstance());
    ConfigurationPropertiesBindingPostProcessor.register(context);
    context.register(PropertySourcesPlaceholderConfigurer.class);
    context.register(beans);
    context.addBeanFactoryPostProcessor(any -> hook(SpringIntegration.STARTS_CONTEXT, context));
    context.refresh();
    hook(SpringIntegration.STARTED_CONTEXT, context);
    return this;
  }

  private void hook(String name, Object subject) {
    Object unused = adapter.onHook(new HookCall(name, new Object[] {null, subject, null, subject}));
  }

  void set(String key, String value) {
    engine.overrides().make(OPERATOR, ChangeRequest.set(key, value));
  }

  void setFor(String key, String value, Duration duration) {
    engine.overrides().make(OPERATOR, ChangeRequest.setFor(key, value, duration));
  }

  void setAll(Map<String, String> values) {
    engine.overrides().make(OPERATOR, ChangeRequest.setAll(values));
  }

  void unset(String key) {
    engine.overrides().make(OPERATOR, ChangeRequest.unset(key));
  }

  void edit(Map<String, String> values) {
    save(values);
    engine.reload();
  }

  private void save(Map<String, String> values) {
    try {
      Files.write(file, values.entrySet().stream().map(Object::toString).toList());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  List<Verdict> verdicts(String key) {
    return engine.operatorView().verdicts().of(Key.of(key));
  }

  List<String> problems() {
    return engine.problems().stream().map(Object::toString).toList();
  }

  void letPass(Duration duration) {
    long end = now + duration.toNanos();
    for (Timed next; (next = takeIfDue(end)) != null; ) {
      now = Math.max(now, next.time);
      next.task.run();
    }
    now = end;
  }

  private synchronized Timed takeIfDue(long end) {
    return !tasks.isEmpty() && tasks.peek().time <= end ? tasks.poll() : null;
  }

  @Override
  public long now() {
    return now;
  }

  @Override
  public synchronized void at(long time, Runnable task) {
    tasks.add(new Timed(time, task));
  }

  /** The engine calls this too, as it closes its clock. */
  @Override
  public void close() {
    if (context.isActive()) {
      hook(SpringIntegration.CLOSES_CONTEXT, context);
      context.close();
      engine.close();
    }
  }
}
