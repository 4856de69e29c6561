package dev.lamina.agent.mbean;

import dev.lamina.runtime.internal.bind.Binder;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.tree.Node;
import org.jspecify.annotations.Nullable;

/**
 * A {@code Lamina:Inject} rule that ties an attribute of some MBeans to a key.
 *
 * @param mbean an object name, which may be a pattern
 * @param place where the rule is written
 */
public record AttributeRule(String mbean, String attribute, String key, String place) {
  /** Returns the rule that a node spells, or gives the binder an error. */
  public static @Nullable AttributeRule read(Node written, Binder binder) {
    String mbean = textAt(written, "mbean");
    String attribute = textAt(written, "attribute");
    String key = textAt(written, "key");
    if (mbean.isEmpty()
        || attribute.isEmpty()
        || key.isEmpty()
        || written.at(Key.of("field")).exists()) {
      binder.error(
          written,
          "is no rule; write {\"mbean\": \"acme:type=Pool,name=*\", \"attribute\": \"Size\", \"key\": \"pool:size\"}");
    } else if (ModuleLayer.boot().findModule("java.management").isEmpty()) {
      binder.error(
          written, "needs the module java.management; add that to the runtime, or remove the rule");
    } else if (!MBeanServers.isName(mbean)) {
      binder.error(
          written.at(Key.of("mbean")),
          "is no object name; write one such as acme:type=Pool,name=*");
    } else {
      return new AttributeRule(mbean, attribute, key, written.at(Key.of("mbean")).place());
    }
    return null;
  }

  private static String textAt(Node rule, String name) {
    String text = rule.at(Key.of(name)).value();
    return text == null ? "" : text.strip();
  }
}
