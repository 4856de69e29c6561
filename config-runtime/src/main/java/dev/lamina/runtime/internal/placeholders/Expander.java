package dev.lamina.runtime.internal.placeholders;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Limits;
import dev.lamina.runtime.internal.placeholders.Values.Value;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.SafeText;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Expands the placeholders of all winning values, each once, while a snapshot is made. */
public final class Expander {
  public static final int LONGEST_NAME = 1024;

  /** Stands for a name that could not be worked out. Its dot lets a default follow. */
  private static final String NO_KEY = "\0.\0";

  private final Values values;
  private final Expansions expansions;
  private final List<Fault> faults;
  private final List<Value> chain = new ArrayList<>();
  private int depth;
  private @Nullable ForeignSyntax foreign;

  public Expander(Values values, Expansions expansions, List<Fault> faults) {
    this.values = values;
    this.expansions = expansions;
    this.faults = faults;
  }

  /** Creates one that only rewrites values of a finished snapshot, and stores nothing in it. */
  public Expander(Values values, Expansions expansions, ForeignSyntax foreign) {
    this(values, expansions, new ArrayList<>());
    this.foreign = foreign;
  }

  public String rewrite(Value node) {
    StringBuilder text = new StringBuilder();
    append(Objects.requireNonNull(node.written()), node, new Expansion(), text);
    return text.toString();
  }

  /** Expands text that is in no layer, as if it stood at a node that has no value. */
  public String expandText(String text, Value node, Set<Key> lookedAt) {
    StringBuilder expanded = new StringBuilder();
    Expansion expansion = new Expansion();
    append(text, node, expansion, expanded);
    lookedAt.addAll(expansion.lookedAt);
    return expanded.toString();
  }

  private @Nullable String literal(@Nullable String text) {
    return text == null || foreign == null ? text : foreign.quote(text);
  }

  /** Expands those of the keys whose winning value has placeholders. */
  public void expand(Collection<Key> keys) {
    for (Key key : keys) {
      Value node = values.node(key);
      if (node.isTemplate() && !isOverBudget()) {
        expand(node);
      }
    }
  }

  private boolean isOverBudget() {
    return expansions.totalChars > Limits.ALL_EXPANDED_CHARS || faults.size() >= Limits.PROBLEMS;
  }

  private Expansion expand(Value node) {
    Expansion expansion = expansions.get(node.key());
    if (expansion != null) {
      reportIfCycle(node);
      return expansion;
    }
    expansion = new Expansion();
    expansions.begin(node.key(), expansion);
    chain.add(node);
    StringBuilder text = new StringBuilder();
    String template = Objects.requireNonNull(node.written());
    append(template, node, expansion, text);
    chain.remove(chain.size() - 1);
    if (text.length() > Limits.EXPANDED_CHARS) {
      report(node, "expands to more than the limit of 1 MiB; use fewer placeholders");
    } else if (!isOverBudget()) {
      expansion.text = text.toString();
      expansions.totalChars += text.length();
      if (expansions.totalChars > Limits.ALL_EXPANDED_CHARS) {
        report(node, "all placeholders expand to more than the limit of 32 MiB; use fewer");
      }
    }
    if (Placeholder.isWhole(template)) {
      noteCopy(node, expansion);
    }
    expansions.finish(node.key(), expansion);
    return expansion;
  }

  /** A name that this tree lacks counts too: it may be a variable, or a key of the app's own. */
  private void noteCopy(Value node, Expansion expansion) {
    for (Key original : expansion.references) {
      String value = values.node(original).value();
      if (!original.equals(node.key()) && (value == null || value.equals(expansion.text))) {
        expansion.copyOf.add(original);
      }
    }
  }

  private void append(String template, Value node, Expansion expansion, StringBuilder out) {
    if (++depth > Limits.PLACEHOLDER_CHAIN) {
      report(node, "placeholders nest deeper than the limit of 256; shorten the chain");
      depth--;
      return;
    }
    int done = 0;
    for (int start; (start = template.indexOf("${", done)) >= 0; ) {
      if (start > done && template.charAt(start - 1) == '$') {
        out.append(template, done, start - 1);
        out.append(foreign != null && Placeholder.end(template, start) >= 0 ? foreign.escape() : "")
            .append("${");
        done = start + 2;
        continue;
      }
      int end = Placeholder.end(template, start);
      if (end < 0 || out.length() > Limits.EXPANDED_CHARS || isOverBudget()) {
        break;
      }
      out.append(template, done, start);
      if (!resolve(template.substring(start + 2, end), node, expansion, out)) {
        out.append(template, start, end + 1);
        if (expansion.unresolved == null) {
          expansion.unresolved = template.substring(start, end + 1);
        }
      }
      done = end + 1;
    }
    out.append(template, done, template.length());
    depth--;
  }

  private boolean resolve(String written, Value node, Expansion expansion, StringBuilder out) {
    String body = withNameExpanded(written, node, expansion);
    Placeholder placeholder = Placeholder.of(body, node.isShell());
    String value = placeholder.operator().equals(":") ? ofKey(body, false, node, expansion) : null;
    if (value == null) {
      value = lookUp(placeholder, node, expansion);
    }
    Placeholder withWord = value == null ? placeholder.withLastWordAsDefault(values) : null;
    if (withWord != null && !lookAt(withWord.name(), expansion).hasChildren()) {
      placeholder = withWord;
      value = lookUp(placeholder, node, expansion);
    }
    String operator = placeholder.operator();
    if (value == null && operator.equals(":")) {
      if (isKeyInSection(placeholder, expansion)) {
        return false;
      }
      String doubt =
          placeholder.doubt(lookAt(placeholder.firstWord(), expansion).hasChildren(), values);
      expansion.doubt = doubt != null ? doubt : expansion.doubt;
    }
    if (operator.length() == 2 && "".equals(value)) {
      value = null;
    }
    boolean usesWord = operator.endsWith("+") ? value != null : value == null;
    if (usesWord && (operator.isEmpty() || operator.endsWith("?"))) {
      return false;
    }
    if (usesWord) {
      append(placeholder.word(), node, expansion, out);
    } else if (value != null) {
      out.append(value);
    }
    return true;
  }

  /** Expands {@code urls.${zone}} before the first colon. What is unresolved there finds no key. */
  private String withNameExpanded(String body, Value node, Expansion expansion) {
    int end = Placeholder.endOfFirstWord(body);
    if (!body.substring(0, end).contains("${")) {
      return body;
    }
    String unresolved = expansion.unresolved;
    StringBuilder name = new StringBuilder();
    append(body.substring(0, end), node, expansion, name);
    expansion.unresolved = unresolved;
    boolean isName = name.indexOf("${") < 0 && name.indexOf(":") < 0;
    return (isName ? name.toString() : NO_KEY) + body.substring(end);
  }

  /** Where there is a section "db", {@code ${db:pool.size}} is a missing key, and no default. */
  private boolean isKeyInSection(Placeholder placeholder, Expansion expansion) {
    return placeholder.couldBeKey() && lookAt(placeholder.name(), expansion).hasChildren();
  }

  private Value lookAt(String name, Expansion expansion) {
    Key key = Key.of(name);
    expansion.lookedAt.add(key);
    return values.node(key);
  }

  private @Nullable String lookUp(Placeholder placeholder, Value node, Expansion expansion) {
    String name = placeholder.name();
    if (name.isEmpty() || name.length() > LONGEST_NAME) {
      return null;
    }
    String key = name.contains("__") ? name.replace("__", ":") : name;
    expansion.references.add(Key.of(key));
    String value = ofKey(key, placeholder.isVariableWithDefault(), node, expansion);
    return value != null ? value : literal(values.ofProcess(name));
  }

  private @Nullable String ofKey(String name, boolean isVariable, Value node, Expansion expansion) {
    if (name.length() > LONGEST_NAME) {
      return null;
    }
    String foreignValue = foreign == null ? null : foreign.valueOf(name);
    if (foreignValue != null) {
      return foreignValue;
    }
    Value target = lookAt(name, expansion);
    if (target.written() == null
        || target.key().equals(node.key())
        || (isVariable && target.isFilesKeyOtherThan(name))) {
      return null;
    }
    expansion.references.add(target.key());
    if (!target.isTemplate() || foreign != null) {
      return literal(target.value());
    }
    Expansion inner = expand(target);
    if (expansion.unresolved == null) {
      expansion.unresolved = inner.unresolved;
    }
    return inner.text;
  }

  private void reportIfCycle(Value node) {
    List<String> cycle = new ArrayList<>();
    for (Value link : chain) {
      if (!cycle.isEmpty() || link.key().equals(node.key())) {
        cycle.add(link.key().toString());
      }
    }
    if (!cycle.isEmpty()) {
      cycle.add(node.key().toString());
      report(
          node,
          "placeholders form a cycle, " + String.join(" -> ", cycle) + "; give one a plain value");
    }
  }

  private void report(Value node, String message) {
    Fault fault = Fault.error(node.place(), SafeText.brief(node.key().toString()), message);
    if (!faults.contains(fault)) {
      faults.add(fault);
    }
  }
}
