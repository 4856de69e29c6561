package dev.lamina.runtime.internal.source;

import dev.lamina.runtime.internal.options.ServiceLinks;
import java.util.Map;
import java.util.Set;

/** The variables and properties that belong to the system or the JVM, and are never keys. */
public final class SystemNames {
  private static final Set<String> VARIABLES =
      words(
          "PATH HOME USER USERNAME LOGNAME HOSTNAME SHELL PWD OLDPWD SHLVL _ TERM COLORTERM LANG"
              + " LANGUAGE TZ TMP TEMP TMPDIR MAIL EDITOR VISUAL PAGER DISPLAY LS_COLORS PS1 IFS"
              + " LINES COLUMNS CLASSPATH JAVA_HOME JAVA_VERSION JAVA_OPTS JAVA_TOOL_OPTIONS"
              + " _JAVA_OPTIONS JDK_JAVA_OPTIONS INVOCATION_ID JOURNAL_STREAM NOTIFY_SOCKET container"
              + " Path OS PATHEXT ComSpec COMPUTERNAME USERPROFILE USERDOMAIN HOMEDRIVE HOMEPATH"
              + " APPDATA LOCALAPPDATA ProgramData ProgramFiles SystemRoot SystemDrive windir PUBLIC"
              + " PROMPT SESSIONNAME");
  private static final String[] VARIABLE_PREFIXES = {"LC_", "LD_", "XDG_", "DYLD_", "__CF", "="};

  private static final Set<String> PROPERTIES =
      words(
          "os.name os.arch os.version user.name user.dir user.home user.language user.country"
              + " user.region user.script user.variant user.timezone user.extensions file.encoding"
              + " file.separator path.separator line.separator native.encoding stdin.encoding"
              + " stdout.encoding stderr.encoding awt.toolkit");
  private static final String[] PROPERTY_PREFIXES = {
    "java.", "sun.", "jdk.", "javax.", "com.sun.", "apple.", "user.language.", "user.country."
  };

  private SystemNames() {}

  public static boolean isJvmProperty(String name) {
    return hasPrefix(name, PROPERTY_PREFIXES) || PROPERTIES.contains(name);
  }

  public static boolean isSystemVariable(String name, Map<String, String> all) {
    return VARIABLES.contains(name)
        || hasPrefix(name, VARIABLE_PREFIXES)
        || ServiceLinks.isLink(name, all);
  }

  private static Set<String> words(String text) {
    return Set.of(text.split(" ", -1));
  }

  private static boolean hasPrefix(String name, String[] prefixes) {
    for (String prefix : prefixes) {
      if (name.startsWith(prefix)) {
        return true;
      }
    }
    return false;
  }
}
