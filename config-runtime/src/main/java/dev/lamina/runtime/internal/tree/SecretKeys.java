package dev.lamina.runtime.internal.tree;

import dev.lamina.runtime.internal.text.Credentials;
import java.util.ArrayList;
import java.util.List;

/**
 * Which keys are secret by name, by the {@code mask} option, or by a {@code @Secret} seen so far.
 */
public final class SecretKeys {
  private volatile List<String> patterns = List.of();
  private volatile List<Runnable> observers = List.of();

  /** Adds a pattern of the {@code mask} option. One without a separator matches at any depth. */
  public void mask(String pattern) {
    String glob = Key.of(pattern.replace("__", ":")).canonical();
    glob = glob.replace("*_", "*").replace("*-", "*").replace("_*", "*").replace("-*", "*");
    add(glob);
    if (glob.indexOf(':') < 0) {
      add("*:" + glob);
    }
  }

  /** Marks a key, in which {@code *} stands for any map key or index, and all below it. */
  public void declare(Key key) {
    int before = patterns.size();
    add(key.isRoot() ? "*" : key.canonical());
    for (Runnable observer : patterns.size() == before ? List.<Runnable>of() : observers) {
      observer.run();
    }
  }

  /** Runs something brief whenever a further key has been declared. */
  public synchronized void onDeclared(Runnable observer) {
    List<Runnable> more = new ArrayList<>(observers);
    more.add(observer);
    observers = more;
  }

  private synchronized void add(String glob) {
    if (!patterns.contains(glob)) {
      List<String> more = new ArrayList<>(patterns);
      more.add(glob);
      more.add(glob + ":*");
      patterns = more;
    }
  }

  boolean matches(Key key) {
    if (isAbout(key, "logging", "loglevel")
        || isAbout(key, "logging", "level")
        || isAbout(key, "lamina", "inject")) {
      return false;
    }
    boolean isLastName = true;
    for (Key step = key; !step.isRoot(); step = step.parent()) {
      if (Credentials.isSecretPlural(step.name())
          || (isLastName && Credentials.isSecretName(step.name()))) {
        return true;
      }
      isLastName &= Names.index(step.name()) >= 0 || step.name().equalsIgnoreCase("value");
    }
    List<String> globs = patterns;
    String canonical = globs.isEmpty() ? "" : key.canonical();
    for (String glob : globs) {
      if (matches(glob, canonical)) {
        return true;
      }
    }
    return false;
  }

  private static boolean matches(String glob, String text) {
    int star = -1;
    int retry = 0;
    int g = 0;
    for (int t = 0; t < text.length(); ) {
      if (g < glob.length() && glob.charAt(g) == '*') {
        star = g++;
        retry = t;
      } else if (g < glob.length() && glob.charAt(g) == text.charAt(t)) {
        g++;
        t++;
      } else if (star >= 0) {
        g = star + 1;
        t = ++retry;
      } else {
        return false;
      }
    }
    return glob.substring(g).replace("*", "").isEmpty();
  }

  private static boolean isAbout(Key key, String first, String second) {
    return key.depth() > 2
        && Names.same(key.prefix(1).name(), first)
        && Names.same(key.prefix(2).name(), second);
  }
}
