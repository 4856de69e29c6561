package dev.lamina.integrations.spring;

import java.util.Random;

/**
 * The source of one generated bean, which takes one key. Its value lies behind the field {@code
 * held}, and a running reader is its method {@code use}.
 */
record BeanShape(
    int number, Kind kind, boolean isReadWhileRunning, boolean isReadAtStart, boolean isLazy) {
  /** The ways to hold a value: members, the expression that reads it, and the rest of its key. */
  enum Kind {
    FIELD("@Value(\"${P.held}\") String held;", "held", ""),
    VALUE_SETTER(
        "String held; @Value(\"${P.held}\") void setIt(String s) { held = s; }", "held", ""),
    CONSTRUCTOR(
        "final String held; Bean(@Value(\"${P.held}\") String s) { held = s; }", "held", ""),
    ADJUSTED(
        "@Value(\"${P.held}\") String held; @Autowired void adjust() { held = held.strip(); }",
        "held",
        ""),
    PROPERTY("String held; public void setHeld(String s) { held = s; }", "held", ""),
    FAILING_SETTER(
        "String held; public void setHeld(String s) { if (Boolean.getBoolean(\"shapes.fail\")) throw new IllegalStateException(); held = s; }",
        "held",
        ""),
    GENERIC(
        "final Box<String> held = new Box<>(); public Box<String> getHeld() { return held; }",
        "held.getItem()",
        ".item"),
    LIST("List<String> held; public void setHeld(List<String> l) { held = l; }", "held.get(0)", ""),
    CONCURRENT_ENTRY(map("new ConcurrentHashMap<>()"), "held.get(\"/A-b\")", "[/A-b]"),
    CONCURRENT_NEW_ENTRY(map("new ConcurrentHashMap<>()"), "held.get(\"/A-b\")", "[/A-b]"),
    LOCKED_ENTRY(
        map("Collections.synchronizedMap(new HashMap<>())"), "held.get(\"/A-b\")", "[/A-b]"),
    PLAIN_NEW_ENTRY(map("new LinkedHashMap<>()"), "held.get(\"/A-b\")", "[/A-b]"),
    OBJECT_IN_MAP(
        "final Map<String, Box<String>> held = new HashMap<>(); public Map<String, Box<String>> getHeld() { return held; }",
        "held.get(\"/A-b\").getItem()",
        "[/A-b].item");

    private final String members;
    private final String read;
    private final String restOfKey;

    Kind(String members, String read, String restOfKey) {
      this.members = members;
      this.read = read;
      this.restOfKey = restOfKey;
    }

    private static String map(String initial) {
      return "volatile Map<String, String> held = "
          + initial
          + "; public Map<String, String> getHeld() { return held; }"
          + " public void setHeld(Map<String, String> m) { held = m; }";
    }

    boolean isBoundAsProperty() {
      return !members.contains("@Value");
    }

    boolean isWritable() {
      return this != CONSTRUCTOR && this != ADJUSTED;
    }

    boolean isInTheFile() {
      return this != CONCURRENT_NEW_ENTRY && this != PLAIN_NEW_ENTRY;
    }

    boolean isForThreads() {
      return this == CONCURRENT_ENTRY || this == CONCURRENT_NEW_ENTRY || this == LOCKED_ENTRY;
    }
  }

  static BeanShape draw(int number, Kind kind, Random random) {
    return new BeanShape(
        number,
        kind,
        random.nextInt(4) > 0,
        random.nextInt(3) == 0,
        !kind.isForThreads() && random.nextInt(4) == 0);
  }

  String prefix() {
    return "p" + number;
  }

  String key() {
    return prefix() + ".held" + kind.restOfKey;
  }

  String source() {
    String head =
        """
        package %s;
        import java.util.*;
        import java.util.concurrent.*;
        import org.springframework.beans.factory.annotation.*;
        %s %s @org.springframework.stereotype.Component("%1$s")
        public class Bean implements org.springframework.beans.factory.InitializingBean {
          public static class Box<T> { T item; public T getItem() { return item; } public void setItem(T t) { item = t; } }
          String atStart;
        """
            .formatted(
                prefix(),
                kind.isBoundAsProperty()
                    ? "@org.springframework.boot.context.properties.ConfigurationProperties(\""
                        + prefix()
                        + "\")"
                    : "",
                isLazy ? "@org.springframework.context.annotation.Lazy" : "");
    return head
        + kind.members.replace("P.", prefix() + ".")
        + "public void afterPropertiesSet() { "
        + (isReadAtStart ? "atStart = " + kind.read + ";" : "")
        + " }"
        + (isReadWhileRunning
            ? "public String use() { return \"<\" + " + kind.read + " + \">\"; }"
            : "")
        + "}";
  }
}
