package dev.lamina.agent.weave;

import dev.lamina.ConfigException;
import dev.lamina.agent.api.ApiCopy;
import dev.lamina.agent.security.Privileges;
import dev.lamina.boot.Bridge;
import dev.lamina.runtime.internal.check.App;
import dev.lamina.runtime.internal.check.CheckAtStart;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.scan.ClassScan;
import dev.lamina.runtime.internal.scan.ConstantPool;
import dev.lamina.runtime.internal.scan.ScannedAnnotations;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Node;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.Field;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Looks at each class as it loads. It does not take part in retransformation, so the JVM keeps its
 * result and hands that to other agents, and a class has the same shape each time.
 */
public final class FieldTransformer
    implements ClassFileTransformer, BiFunction<Class<?>, String, Object> {
  private final Engine engine;
  private final @Nullable InjectRules rules;
  private final ScannedAnnotations annotations;
  private final @Nullable CheckAtStart check;
  private final ClassLoader own = FieldTransformer.class.getClassLoader();

  /** What has come of the start of one woven class. */
  private static final class Start {
    /** They stay after a failure too, since through them operators learn of it. */
    @Nullable WovenClassHooks hooks;

    @Nullable Throwable failure;
  }

  /** Each is hung on its woven class, so that it goes when that class does. */
  private final ClassValue<Start> starts =
      new ClassValue<>() {
        @Override
        protected Start computeValue(Class<?> type) {
          return new Start();
        }
      };

  private FieldTransformer(
      Engine engine,
      @Nullable InjectRules rules,
      ScannedAnnotations annotations,
      @Nullable CheckAtStart check) {
    this.check = check;
    this.annotations = annotations;
    this.engine = engine;
    this.rules = rules;
  }

  /** Weaves the classes that load from now on. */
  public static void install(
      Engine engine,
      ScannedAnnotations annotations,
      @Nullable CheckAtStart check,
      Instrumentation jvm,
      boolean isLate) {
    Node inject = engine.snapshot().node(Key.of(InjectRules.KEY));
    InjectRules rules = inject.exists() ? InjectRules.read(engine, jvm, isLate) : null;
    FieldTransformer transformer = new FieldTransformer(engine, rules, annotations, check);
    Bridge.fields = transformer;
    jvm.addTransformer(transformer);
  }

  /**
   * Throws if a class with settings was loaded before now. The remedy is null for the usual one.
   */
  public static void refuseSettingsLoadedEarlier(Instrumentation jvm, @Nullable String remedy) {
    List<Class<?>> ofTheApp = new ArrayList<>(0);
    ClassLoader app = ClassLoader.getSystemClassLoader();
    for (Class<?> type : jvm.getInitiatedClasses(app)) {
      if (type.getClassLoader() == app && !type.isArray() && !isOurs(type)) {
        ofTheApp.add(type);
      }
    }
    if (!ofTheApp.isEmpty()) {
      LoadedTooEarly.refuseSettingsIn(ofTheApp, remedy == null ? LoadedTooEarly.REMEDY : remedy);
    }
  }

  /** It goes by the package, since an app may have merged our jar into its own. */
  private static boolean isOurs(Class<?> type) {
    String name = type.getPackageName();
    return name.equals("dev.lamina")
        || name.equals("dev.lamina.spi")
        || name.equals("dev.lamina.boot");
  }

  @Override
  public byte @Nullable [] transform(
      Module module,
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      ProtectionDomain domain,
      byte[] classFile) {
    if ((loader == null && module.isNamed())
        || loader == own
        || (loader != null && App.LOADER_NAME.equals(loader.getName()))) {
      return null;
    }
    engine.watch().appLoadsClass();
    return Privileges.areNeeded()
        ? Privileges.<byte @Nullable []>get(() -> weave(loader, name, redefined, classFile))
        : weave(loader, name, redefined, classFile);
  }

  private byte @Nullable [] weave(
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      byte[] classFile) {
    boolean isAnnotated = false;
    try {
      boolean usesApi = ConstantPool.mentions(classFile, "Ldev/lamina/");
      isAnnotated = usesApi && ConstantPool.mentionsSetting(classFile);
      if (redefined != null) {
        annotations.forget(redefined);
      } else if (usesApi) {
        annotations.note(loader, classFile);
      }
      // A loader may define a class without naming it.
      Map<String, String> byRule =
          rules == null
              ? Map.of()
              : rules.fieldsOf(name != null ? name : ClassScan.reader(classFile).getClassName());
      if (byRule.isEmpty() && !isAnnotated) {
        return null;
      }
      // A class from before a late start can't gain fields, and its redefinition would fail.
      return redefined != null && !wasWoven(redefined)
          ? null
          : FieldWeaver.weave(classFile, byRule, engine);
    } catch (Throwable e) {
      // The JVM would take an exception as "no change", and say nothing.
      return afterFailure(String.valueOf(name).replace('/', '.'), classFile, isAnnotated, e);
    }
  }

  /** A class that only a rule names is someone else's, and runs on with its own values. */
  private byte @Nullable [] afterFailure(
      String name, byte[] classFile, boolean isAnnotated, Throwable thrown) {
    String reason = UnwovenClass.reason(thrown);
    if (isAnnotated) {
      try {
        return UnwovenClass.failingWith(classFile, reason);
      } catch (RuntimeException unreadable) {
        // Then all that can be done is to make the JVM refuse the class.
      }
    }
    engine.report(Fault.error(name, "", "its settings are NOT injected, since it " + reason));
    return isAnnotated ? new byte[1] : null;
  }

  private static boolean wasWoven(Class<?> type) {
    for (Field field : type.getDeclaredFields()) {
      if (field.getName().equals(Hooks.FIELD)) {
        return true;
      }
    }
    return type.isInterface();
  }

  /** Runs on the thread that initializes the class, and so for one class at a time. */
  @Override
  public Object apply(Class<?> type, String description) {
    return Privileges.areNeeded()
        ? Privileges.proxy(() -> hooksOf(type, description))
        : hooksOf(type, description);
  }

  private Object hooksOf(Class<?> type, String description) {
    if (description.startsWith(Description.FAILURE)) {
      Fault fault = Fault.error(type.getName(), "", description.substring(1));
      throw ApiCopy.adapt(new ConfigException(List.of(fault)), type.getClassLoader());
    }
    Start start = starts.get(type);
    if (start.hooks == null) {
      if (check != null) {
        check.classInitializes(type);
      }
      // Kept before the start, which may make an instance of the class and so come here again.
      WovenClass woven = new WovenClass(type, description, engine);
      start.hooks = new WovenClassHooks(woven);
      try {
        woven.start();
      } catch (RuntimeException | Error e) {
        start.failure = e;
        woven.failedToInitialize();
        throw e;
      }
    } else if (start.failure != null) {
      // A superclass's initializer made an instance, and has caught the failure.
      throw start.failure instanceof RuntimeException plain
          ? plain
          : new IllegalStateException(start.failure);
    }
    return start.hooks;
  }
}
