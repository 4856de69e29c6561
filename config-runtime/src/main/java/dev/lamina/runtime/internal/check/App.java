package dev.lamina.runtime.internal.check;

import dev.lamina.runtime.internal.bind.SettingField;
import dev.lamina.runtime.internal.bind.Shapes;
import dev.lamina.runtime.internal.catalogue.Catalogue;
import dev.lamina.runtime.internal.catalogue.SettingsByKey;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.scan.ClassScan;
import dev.lamina.runtime.internal.scan.ScannedField;
import dev.lamina.runtime.internal.secrets.SecretKeys;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Listing;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.io.File;
import java.io.IOException;
import java.lang.reflect.Field;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import net.bytebuddy.jar.asm.ClassReader;

/** An app's {@code @Setting} fields. Copies of their classes are loaded, but not initialized. */
public final class App implements AutoCloseable {
  /** The agent leaves the classes of a loader with this name as they are. */
  public static final String LOADER_NAME = "lamina-check";

  /** A field, with what its class file says about it. */
  public record Declared(SettingField field, boolean isConstant, boolean isLive) {}

  private final List<Path> roots;
  private final AppFiles files = new AppFiles();
  private final URLClassLoader loader;
  private final Shapes shapes = new Shapes(List.of(), null);
  private final List<Declared> settings = new ArrayList<>();
  private final List<Fault> unreadable = new ArrayList<>();

  private App(List<Path> roots) {
    this.roots = roots;
    roots.forEach(files::add);
    this.loader = files.newLoader();
    files.classesWithSettings().forEach(this::read);
  }

  /**
   * Opens jars and folders, all of which must be readable. With none, it is an app without classes.
   */
  public static App open(List<Path> roots) throws IOException {
    App app = new App(roots);
    if (!app.files.failures().isEmpty()) {
      app.close();
      throw app.files.failures().get(0);
    }
    return app;
  }

  /** Opens a class path. Like the JVM, it skips what is missing or can't be read. */
  static App onClassPath(List<String> entries) {
    return new App(entries.stream().map(File::new).filter(File::exists).map(File::toPath).toList());
  }

  private void read(String className, ClassReader classFile) {
    try {
      for (ScannedField scanned : ClassScan.of(classFile, Map.of()).settings()) {
        Field field = Class.forName(className, false, loader).getDeclaredField(scanned.name());
        SettingField setting =
            new SettingField(field, scanned.key(), scanned.isAssigned(), true, shapes);
        settings.add(
            new Declared(setting, scanned.isConstant(), scanned.isLive() || setting.isHandle()));
      }
    } catch (ReflectiveOperationException | LinkageError | RuntimeException e) {
      String remedy =
          e instanceof UnsupportedClassVersionError
              ? "run this command with the Java that the app needs"
              : "add the app's libraries to its class path, or with further --app";
      unreadable.add(
          Fault.error(className, "", "its settings can't be read (" + e + "); " + remedy));
    }
  }

  /** Returns the fields, by class name and then in the order of their source. */
  public List<Declared> settings() {
    return settings;
  }

  /** Returns a problem for each class with settings that could not be loaded. */
  public List<Fault> unreadable() {
    return unreadable;
  }

  public List<String> classPath() {
    return roots.stream().map(Path::toString).toList();
  }

  public ClassLoader loader() {
    return loader;
  }

  /** Returns the keys of all fields, former ones too. */
  List<Key> keys() {
    return settings.stream().flatMap(setting -> setting.field().keys().stream()).toList();
  }

  /** Returns what the fields say of their keys in a configuration. */
  public SettingsByKey settingsIn(Snapshot snapshot) {
    return new SettingsByKey(
        key ->
            settings.stream()
                .map(Declared::field)
                .filter(field -> key == null || field.keys().stream().anyMatch(key::startsWith))
                .map(
                    field ->
                        new SettingsByKey.Listed(
                            field, () -> Catalogue.inEffect(field, List.of(), snapshot)))
                .toList());
  }

  /** Returns the rule for which keys to list, as it would be in the running app. */
  public Listing listing() {
    List<Key> bound = keys();
    return new Listing(key -> bound.stream().anyMatch(key::startsWith));
  }

  /** Makes every {@code @Secret} count. */
  public void declareSecrets(SecretKeys secrets) {
    settings.forEach(setting -> setting.field().declareSecrets(secrets));
  }

  @Override
  public void close() throws IOException {
    loader.close();
    files.close();
  }
}
