package dev.lamina.agent.weave;

import dev.lamina.agent.security.Privileges;
import dev.lamina.boot.Bridge;
import dev.lamina.runtime.internal.live.Engine;
import dev.lamina.runtime.internal.scan.ConstantPool;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Key;
import dev.lamina.runtime.internal.tree.Node;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.Field;
import java.security.ProtectionDomain;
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
  private final ClassLoader own = FieldTransformer.class.getClassLoader();

  /** The hooks of each woven class, hung on that class so that they go when it does. */
  private final ClassValue<WovenClass[]> hooks =
      new ClassValue<>() {
        @Override
        protected WovenClass[] computeValue(Class<?> type) {
          return new WovenClass[1];
        }
      };

  private FieldTransformer(Engine engine, @Nullable InjectRules rules) {
    this.engine = engine;
    this.rules = rules;
  }

  /** Weaves the classes that load from now on. */
  public static void install(Engine engine, Instrumentation jvm, boolean isLate) {
    Node inject = engine.snapshot().node(Key.of(InjectRules.KEY));
    InjectRules rules = inject.exists() ? InjectRules.read(engine, jvm, isLate) : null;
    FieldTransformer transformer = new FieldTransformer(engine, rules);
    Bridge.fields = transformer;
    jvm.addTransformer(transformer);
  }

  @Override
  public byte @Nullable [] transform(
      Module module,
      @Nullable ClassLoader loader,
      @Nullable String name,
      @Nullable Class<?> redefined,
      ProtectionDomain domain,
      byte[] classFile) {
    if ((loader == null && module.isNamed()) || loader == own || name == null) {
      return null;
    }
    return Privileges.areNeeded()
        ? Privileges.<byte @Nullable []>get(() -> weave(name, redefined, classFile))
        : weave(name, redefined, classFile);
  }

  private byte @Nullable [] weave(String name, @Nullable Class<?> redefined, byte[] classFile) {
    try {
      Map<String, String> byRule = rules == null ? Map.of() : rules.fieldsOf(name);
      if (byRule.isEmpty() && !ConstantPool.mentionsSetting(classFile)) {
        return null;
      }
      // A class from before a late start can't gain fields, and its redefinition would fail.
      return redefined != null && !wasWoven(redefined)
          ? null
          : FieldWeaver.weave(classFile, byRule, engine);
    } catch (Throwable e) {
      // The JVM would take an exception as "no change", and say nothing.
      engine.report(
          Fault.error(
              name.replace('/', '.'),
              "",
              "could not be woven, so its settings are NOT injected; please report " + e));
      return null;
    }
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

  private WovenClass hooksOf(Class<?> type, String description) {
    WovenClass[] holder = hooks.get(type);
    if (holder[0] == null) {
      holder[0] = new WovenClass(type, description, engine);
    }
    return holder[0];
  }
}
