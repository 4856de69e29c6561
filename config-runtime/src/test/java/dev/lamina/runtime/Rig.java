package dev.lamina.runtime;

import dev.lamina.Config;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.engine.Setup;
import dev.lamina.runtime.internal.options.OptionsReader;
import dev.lamina.runtime.internal.source.ProcessInfo;
import dev.lamina.runtime.internal.source.Resources;
import dev.lamina.runtime.internal.text.Log;
import dev.lamina.runtime.internal.view.ConfigView;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** An engine on real files in a folder of its own, with its log kept. */
final class Rig implements AfterEachCallback, AutoCloseable, Log {
  final Path folder = newFolder();
  final FakeScheduler clock = new FakeScheduler();
  final List<String> warnings = new CopyOnWriteArrayList<>();
  final List<String> audits = new CopyOnWriteArrayList<>();
  final List<String> details = new CopyOnWriteArrayList<>();
  final Map<String, String> variables = new HashMap<>();
  final Map<String, String> properties = new HashMap<>();
  final List<String> arguments = new ArrayList<>();
  final List<String> classPath = new ArrayList<>();
  Engine engine;

  private static Path newFolder() {
    try {
      return Files.createTempDirectory("lamina-test").toRealPath();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns a configuration of YAML texts, lowest first. JSON is YAML too. */
  static LoadedConfig of(String... layers) {
    ConfigBuilder builder = ConfigBuilder.empty();
    Stream.of(layers).forEach(yaml -> builder.reader(new StringReader(yaml), "yaml"));
    return builder.build();
  }

  /** Returns every key and value below a section. */
  static Map<String, String> flat(Config config) {
    Map<String, String> all = new LinkedHashMap<>();
    for (String name : config.children()) {
      config.find(name).ifPresent(value -> all.put(name, value));
      flat(config.section(name)).forEach((key, value) -> all.put(name + ":" + key, value));
    }
    return all;
  }

  /** Starts on the fake clock, where changes are found by polling alone. */
  Config start(String options) {
    return start(setup(options).scheduler(clock));
  }

  /** Starts on the real clock, with file events. */
  Config watch(String options) {
    return start(setup(options));
  }

  Config start(Setup setup) {
    if (engine != null) {
      engine.close();
    }
    engine = Engine.start(setup);
    return new ConfigView(engine);
  }

  Setup setup(String options) {
    OptionsReader reader = new OptionsReader().add("dir", folder.toString(), "test");
    return new Setup(
        reader.agentArgument(options).read(properties, variables),
        new ProcessInfo(variables, properties, arguments),
        Resources.of(classPath, folder),
        this);
  }

  Path write(String name, String text) {
    try {
      Files.createDirectories(folder.resolve(name).getParent());
      return Files.writeString(folder.resolve(name), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Writes a file, and lets enough time pass for polling, debounce and grace. */
  void edit(String name, String text) {
    write(name, text);
    letTimePass();
  }

  void letTimePass() {
    clock.advance(Duration.ofSeconds(5));
  }

  List<String> problems() {
    return engine.problems().stream().map(Object::toString).toList();
  }

  @Override
  public void warn(String line) {
    warnings.add(line);
  }

  @Override
  public void audit(String line) {
    audits.add(line);
  }

  @Override
  public void detail(String line) {
    details.add(line);
  }

  @Override
  public void afterEach(ExtensionContext context) throws IOException {
    close();
  }

  @Override
  public void close() throws IOException {
    if (engine != null) {
      engine.close();
    }
    delete(folder);
  }

  static void delete(Path tree) throws IOException {
    try (Stream<Path> files = Files.walk(tree)) {
      files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    }
  }
}
