package dev.lamina.cli.app;

import dev.lamina.Setting;
import dev.lamina.runtime.internal.bind.SettingField;
import dev.lamina.runtime.internal.bind.Shapes;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.scan.ClassScan;
import dev.lamina.runtime.internal.scan.ScannedField;
import dev.lamina.runtime.internal.secrets.SecretKeys;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Listing;
import java.io.IOException;
import java.lang.reflect.Field;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import net.bytebuddy.jar.asm.ClassReader;

/** An app's {@code @Setting} fields. Their classes are loaded, but not initialized. */
public final class App implements AutoCloseable {
  /** A field, with what its class file says about it. */
  public record Declared(SettingField field, boolean isConstant) {}

  private final List<Path> roots;
  private final AppFiles files;
  private final URLClassLoader loader;
  private final Shapes shapes = new Shapes(List.of(), null);
  private final List<Declared> settings = new ArrayList<>();
  private final List<Fault> unreadable = new ArrayList<>();

  private App(List<Path> roots, AppFiles files) {
    this.roots = roots;
    this.files = files;
    // The parent has the API, for an app that does not carry its own copy.
    this.loader = new URLClassLoader(files.urls(), Setting.class.getClassLoader());
  }

  /** Opens jars and folders. With none, it is an app without classes. */
  public static App open(List<Path> roots) throws IOException {
    AppFiles files = new AppFiles();
    try {
      for (Path root : roots) {
        files.add(root);
      }
      App app = new App(roots, files);
      files.classesWithSettings().forEach(app::read);
      return app;
    } catch (IOException | RuntimeException e) {
      files.close();
      throw e;
    }
  }

  private void read(String className, ClassReader classFile) {
    try {
      for (ScannedField scanned : ClassScan.of(classFile, Map.of()).settings()) {
        Field field = Class.forName(className, false, loader).getDeclaredField(scanned.name());
        SettingField setting =
            new SettingField(field, scanned.key(), scanned.isAssigned(), true, shapes);
        settings.add(new Declared(setting, scanned.isConstant()));
      }
    } catch (ReflectiveOperationException | LinkageError | RuntimeException e) {
      String remedy =
          e instanceof UnsupportedClassVersionError
              ? "run this command with the Java that the app needs"
              : "add the app's libraries with further --app";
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

  List<Key> keys() {
    return settings.stream().map(setting -> setting.field().key()).toList();
  }

  /** Returns the rule for which keys to list, as it would be in the running app. */
  public Listing listing() {
    List<Key> bound = keys();
    return new Listing(key -> bound.stream().anyMatch(key::startsWith));
  }

  /** Makes every {@code @Secret} count. */
  public void declareSecrets(Engine engine) {
    settings.forEach(setting -> setting.field().declareSecrets(SecretKeys.of(engine.snapshot())));
  }

  @Override
  public void close() throws IOException {
    loader.close();
    files.close();
  }
}
