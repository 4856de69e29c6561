package dev.lamina.runtime.internal.secrets;

import dev.lamina.runtime.internal.keys.Key;
import java.util.ArrayList;
import java.util.List;

/** The patterns of the {@code mask} and {@code unmask} options, as globs over canonical keys. */
final class KeyGlobs {
  private KeyGlobs() {}

  static List<String> with(List<String> globs, String pattern) {
    String glob = Key.of(pattern.replace("__", ":")).canonical();
    glob = glob.replace("*_", "*").replace("*-", "*").replace("_*", "*").replace("-*", "*");
    List<String> more = new ArrayList<>(globs);
    more.add(glob);
    more.add(glob + ":*");
    if (glob.indexOf(':') < 0) {
      more.add("*:" + glob);
      more.add("*:" + glob + ":*");
    }
    return more;
  }

  static boolean matchesAny(List<String> globs, Key key) {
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
}
