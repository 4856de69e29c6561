package dev.lamina.agent.weave;

import dev.lamina.agent.mbean.AttributeRule;
import dev.lamina.agent.mbean.AttributeRules;
import dev.lamina.runtime.internal.bind.Binder;
import dev.lamina.runtime.internal.bindings.Binding;
import dev.lamina.runtime.internal.bindings.BindingStatus;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.lang.instrument.Instrumentation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * {@code Lamina:Inject}: fields and MBean attributes that follow a key. The rules are read at
 * start. As a binding, this only tells operators of a later change, and of classes that have not
 * loaded.
 */
public final class InjectRules extends Binding<InjectRules.Rules> {
  static final String KEY = "Lamina:Inject";

  record Rule(String type, String field, String key) {}

  record Rules(List<Rule> fields, List<AttributeRule> attributes) {}

  /** By the name of the class, with a dot before a nested class too; then by field name. */
  private final Map<String, Map<String, String>> keys = new ConcurrentHashMap<>();

  private final Set<String> notLoaded = ConcurrentHashMap.newKeySet();
  private List<AttributeRule> attributesAtStart = List.of();
  private @Nullable String atStart;
  private volatile @Nullable Fault needsRestart;

  private InjectRules() {
    super(List.of(Key.of(KEY)));
  }

  static InjectRules read(Engine engine, Instrumentation jvm, boolean isLate) {
    InjectRules rules = new InjectRules();
    if (isLate) {
      engine.bindings().registerTolerantly(List.of(rules));
    } else {
      engine.bindings().register(List.of(rules));
    }
    if (!rules.attributesAtStart.isEmpty()) {
      AttributeRules.start(rules.attributesAtStart, engine);
    }
    for (Class<?> loaded : jvm.getAllLoadedClasses()) {
      if (!rules.fieldsOf(loaded.getName()).isEmpty()) {
        String cause = " was loaded before Lamina started; " + LoadedTooEarly.REMEDY;
        engine.report(Fault.error("", KEY, loaded.getName() + cause));
      }
    }
    return rules;
  }

  /** Gives the binder an error for each rule that would stop a start. */
  public static void check(Snapshot snapshot, Binder binder) {
    Rules unused = new InjectRules().prepare(snapshot, binder);
  }

  private static boolean namesAttribute(Node rule) {
    return rule.at(Key.of("mbean")).exists() || rule.at(Key.of("attribute")).exists();
  }

  @Override
  protected Rules prepare(Snapshot candidate, Binder binder) {
    Node section = candidate.node(keys().get(0));
    boolean isSingle =
        section.at(Key.of("field")).exists() || namesAttribute(section) || section.value() != null;
    List<Rule> rules = new ArrayList<>();
    List<AttributeRule> attributes = new ArrayList<>();
    for (Node written : isSingle ? List.of(section) : section.children()) {
      if (namesAttribute(written)) {
        AttributeRule rule = AttributeRule.read(written, binder);
        if (rule != null) {
          attributes.add(rule);
        }
        continue;
      }
      String field = written.at(Key.of("field")).value();
      String key = written.at(Key.of("key")).value();
      int hash = field == null ? -1 : field.indexOf('#');
      if (field == null || key == null || hash < 1 || hash == field.length() - 1) {
        binder.error(
            written,
            "is no rule; write {\"field\": \"com.acme.Pool#size\", \"key\": \"pool:size\"}");
      } else if (field.startsWith("java.")
          || field.startsWith("jdk.")
          || field.startsWith("sun.")) {
        binder.error(
            written,
            SafeText.brief(field) + " belongs to the JDK, which is never woven; remove it");
      } else {
        rules.add(
            new Rule(
                dotted(field.substring(0, hash).strip()), field.substring(hash + 1).strip(), key));
      }
    }
    return new Rules(rules, attributes);
  }

  @Override
  protected synchronized void commit(@Nullable Rules prepared, Snapshot snapshot) {
    StringBuilder text = new StringBuilder();
    Rules rules = Objects.requireNonNull(prepared);
    for (AttributeRule rule : rules.attributes) {
      text.append(rule.mbean() + "#" + rule.attribute() + "=" + rule.key() + "\n");
    }
    attributesAtStart = atStart == null ? rules.attributes : attributesAtStart;
    for (Rule rule : rules.fields) {
      text.append(rule.type + "#" + rule.field + "=" + rule.key + "\n");
      if (atStart == null) {
        keys.putIfAbsent(rule.type, new HashMap<>());
        keys.getOrDefault(rule.type, Map.of()).put(rule.field, rule.key);
        notLoaded.add(rule.type);
      }
    }
    atStart = atStart == null ? text.toString() : atStart;
    String message = "has changed, but its rules are read at start; restart to apply it";
    needsRestart =
        atStart.contentEquals(text)
            ? null
            : Fault.warning(snapshot.node(keys().get(0)).place(), KEY, message);
  }

  /** Returns the fields and keys for a class that has loaded, by its name in any form. */
  Map<String, String> fieldsOf(String className) {
    String name = dotted(className);
    Map<String, String> fields = keys.getOrDefault(name, Map.of());
    if (!fields.isEmpty()) {
      notLoaded.remove(name);
    }
    return fields;
  }

  private static String dotted(String className) {
    return className.replace('/', '.').replace('$', '.');
  }

  @Override
  protected @Nullable Fault notice() {
    return needsRestart;
  }

  @Override
  protected BindingStatus status() {
    String state =
        notLoaded.isEmpty() ? "current" : "classes not loaded: " + new TreeSet<>(notLoaded);
    return new BindingStatus(
        "rules", KEY, "rules", "once", needsRestart == null ? state : "needs restart");
  }
}
