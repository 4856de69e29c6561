package dev.lamina.jmx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import dev.lamina.Live;
import dev.lamina.jmx.client.AgentClient;
import dev.lamina.jmx.client.ConnectedMBeans;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.engine.Setup;
import dev.lamina.runtime.internal.options.OptionsReader;
import dev.lamina.runtime.internal.source.ProcessInfo;
import dev.lamina.runtime.internal.source.Resources;
import dev.lamina.runtime.internal.text.Log;
import dev.lamina.runtime.internal.view.ConfigView;
import dev.lamina.runtime.internal.watch.Scheduler;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.MBeanServerFactory;
import javax.management.ObjectName;
import javax.management.RuntimeMBeanException;
import javax.management.openmbean.CompositeData;
import javax.management.openmbean.TabularData;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** An engine on a fake clock, with its MBeans in a server of their own. */
final class EngineWithMBeans implements AfterEachCallback {
  static final ObjectName CONFIG = MBeans.name("Config");
  static final ObjectName LOGGING = MBeans.name("Logging");

  final MBeanServer server = MBeanServerFactory.newMBeanServer();
  final List<String> log = new CopyOnWriteArrayList<>();
  final List<Loggers.Row> loggers = new ArrayList<>();
  final Map<String, String> variables = new HashMap<>();
  private final Clock clock = new Clock();
  Engine engine;
  MBeans mbeans;

  void start(Path folder, String json, String... options) throws Exception {
    Files.writeString(folder.resolve("appsettings.json"), json);
    OptionsReader reader =
        new OptionsReader().add("dir", folder.toString(), "").add("watch", "false", "");
    Stream.of(options).forEach(reader::agentArgument);
    ProcessInfo process = new ProcessInfo(variables, Map.of(), List.of());
    Setup setup =
        new Setup(
            reader.read(Map.of(), Map.of()), process, Resources.of(List.of(), folder), new Lines());
    engine = Engine.start(setup.scheduler(clock));
    mbeans = new MBeans(server, engine);
    mbeans.register(() -> loggers);
  }

  /** Starts again in the same folder, as the next run of the app does. */
  void restart(Path folder, String... options) throws Exception {
    mbeans.close();
    engine.close();
    // An earlier run is told by the times of its records.
    long end = System.currentTimeMillis();
    await()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(1))
        .until(() -> System.currentTimeMillis() > end);
    start(folder, Files.readString(folder.resolve("appsettings.json")), options);
  }

  /** Asks as the command line does. */
  AgentClient client() throws IOException {
    return AgentClient.of(new ConnectedMBeans(server));
  }

  /** Binds a key, as the app would. */
  <T> Live<T> live(String key, Class<T> type) {
    return new ConfigView(engine).live(key, type);
  }

  static ObjectName section(String name) {
    return MBeans.name("Section,name=" + name);
  }

  Object read(String attribute) throws JMException {
    return server.getAttribute(CONFIG, attribute);
  }

  String[] lines(String attribute) throws JMException {
    return (String[]) read(attribute);
  }

  CompositeData row(String table, Object index) throws JMException {
    return ((TabularData) read(table)).get(new Object[] {index});
  }

  String call(String operation, String... arguments) throws JMException {
    return call(CONFIG, operation, arguments);
  }

  String call(ObjectName name, String operation, String... arguments) throws JMException {
    String[] signature =
        Collections.nCopies(arguments.length, String.class.getName()).toArray(String[]::new);
    return (String) server.invoke(name, operation, arguments, signature);
  }

  /** Returns the message of a refusal, which must be a plain exception of the JDK. */
  static String refusal(org.assertj.core.api.ThrowableAssert.ThrowingCallable work) {
    Throwable thrown = catchThrowable(work);
    assertThat(thrown).isInstanceOf(RuntimeMBeanException.class);
    assertThat(thrown.getCause()).isExactlyInstanceOf(IllegalArgumentException.class).hasNoCause();
    return thrown.getCause().getMessage();
  }

  void pass(Duration time) {
    clock.now += time.toNanos();
    for (Clock.Task task : List.copyOf(clock.tasks)) {
      if (task.time() <= clock.now && clock.tasks.remove(task)) {
        task.work().run();
      }
    }
  }

  @Override
  public void afterEach(ExtensionContext context) {
    if (engine != null) {
      engine.close();
    }
  }

  private static final class Clock implements Scheduler {
    record Task(long time, Runnable work) {}

    final List<Task> tasks = new CopyOnWriteArrayList<>();
    long now;

    @Override
    public long now() {
      return now;
    }

    @Override
    public void at(long time, Runnable task) {
      tasks.add(new Task(time, task));
    }

    @Override
    public void close() {}
  }

  private final class Lines implements Log {
    @Override
    public void warn(String line) {
      log.add(line);
    }

    @Override
    public void audit(String line) {
      log.add(line);
    }

    @Override
    public void detail(String line) {}
  }
}
