package dev.lamina.agent.weave;

import dev.lamina.ConfigException;
import dev.lamina.runtime.internal.bind.Binder;
import dev.lamina.runtime.internal.live.Engine;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.Inert;
import dev.lamina.runtime.internal.tree.Key;
import dev.lamina.runtime.internal.tree.Node;
import java.lang.instrument.Instrumentation;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** {@code Lamina:Inject}: fields that are settings without an annotation. It is read at start. */
final class InjectRules {
  static final String KEY = "Lamina:Inject";

  private static final Key FIELD = Key.of("field");
  private static final Key TARGET = Key.of("key");

  /** By the internal name of the class, then by field name. */
  private final Map<String, Map<String, String>> keys = new HashMap<>();

  private InjectRules() {}

  static InjectRules read(Engine engine, Instrumentation jvm, boolean isLate) {
    InjectRules rules = new InjectRules();
    Binder binder = new Binder(engine.isStrict(), List.of());
    Node section = engine.snapshot().node(Key.of(KEY));
    boolean isSingle = section.at(FIELD).exists() || section.value() != null;
    for (Node rule : isSingle ? List.of(section) : section.children()) {
      rules.add(rule, binder);
    }
    if (binder.errors() > 0 && !isLate) {
      throw new ConfigException(binder.faults());
    }
    for (Fault fault : binder.faults()) {
      engine.report(fault);
    }
    for (Class<?> loaded : jvm.getAllLoadedClasses()) {
      if (rules.keys.containsKey(loaded.getName().replace('.', '/'))) {
        String cause = " was loaded before Lamina started; put -javaagent:lamina.jar first";
        engine.report(Fault.error(section.place(), KEY, loaded.getName() + cause));
      }
    }
    return rules;
  }

  private void add(Node rule, Binder binder) {
    String field = rule.at(FIELD).value();
    String key = rule.at(TARGET).value();
    int hash = field == null ? -1 : field.indexOf('#');
    if (field == null || key == null || hash < 1 || hash == field.length() - 1) {
      binder.error(
          rule, "is no rule; write {\"field\": \"com.acme.Pool#size\", \"key\": \"pool:size\"}");
      return;
    }
    String type = field.substring(0, hash).strip();
    if (type.startsWith("java.") || type.startsWith("jdk.") || type.startsWith("sun.")) {
      binder.error(
          rule, Inert.brief(type) + " belongs to the JDK, which is never woven; remove it");
      return;
    }
    // People write a nested class with a dot, and the JVM with a dollar sign.
    String name = type.replace('.', '/');
    for (int slash = name.length(); slash > 0; slash = name.lastIndexOf('/')) {
      name =
          slash == name.length()
              ? name
              : name.substring(0, slash) + '$' + name.substring(slash + 1);
      keys.putIfAbsent(name, new HashMap<>());
      fieldsOf(name).put(field.substring(hash + 1).strip(), key);
    }
  }

  Map<String, String> fieldsOf(String internalName) {
    return keys.getOrDefault(internalName, Map.of());
  }
}
