package dev.lamina.agent.weave;

import dev.lamina.runtime.internal.scan.ScannedField;
import java.util.ArrayList;
import java.util.List;

/**
 * What weaving learned of one setting. It travels to initialization as a string constant in the
 * class itself, so that nothing has to be remembered for a class that never initializes.
 */
record Description(String field, String key, String flags) {
  static final char LIVE = 'L';
  static final char MADE_VOLATILE = 'V';
  static final char ASSIGNED = 'D';
  static final char ANNOTATED = 'A';
  static final char CONSTANT = 'C';
  static final char BY_RULE = 'R';

  static final char APP_TYPE = 'T';

  /** On the first setting only: weaving gave the class its static initializer. */
  static final char ADDED_INITIALIZER = 'I';

  /** Starts the reason why a class could not be woven, which stands in place of all else. */
  static final String FAILURE = "!";

  private static final String SEPARATOR = "\0";

  static String encode(
      List<ScannedField> settings, boolean addedInitializer, List<String> leadingStatics) {
    StringBuilder text = new StringBuilder(addedInitializer ? "" + ADDED_INITIALIZER : "");
    for (ScannedField setting : settings) {
      text.append(setting.isLive() ? LIVE : '-')
          .append(setting.isLive() && !setting.isVolatile() ? MADE_VOLATILE : '-')
          .append(setting.isAssigned() ? ASSIGNED : '-')
          .append(setting.isAnnotated() ? ANNOTATED : '-')
          .append(setting.isConstant() ? CONSTANT : '-')
          .append(setting.isByRule() ? BY_RULE : '-')
          .append(setting.hasAppType() ? APP_TYPE : '-')
          .append(SEPARATOR + setting.name() + SEPARATOR)
          .append(setting.key().replace(SEPARATOR, "") + SEPARATOR);
    }
    // No field's name holds a slash.
    return text.append(String.join("/", leadingStatics)).toString();
  }

  static List<Description> decode(String text) {
    String[] parts = text.split(SEPARATOR, -1);
    List<Description> settings = new ArrayList<>();
    for (int i = 0; i + 2 < parts.length; i += 3) {
      settings.add(new Description(parts[i + 1], parts[i + 2], parts[i]));
    }
    return settings;
  }

  /** Returns the static fields that settings of the app's types may wait for, in their order. */
  static List<String> leadingStatics(String text) {
    String names = text.substring(text.lastIndexOf(SEPARATOR) + 1);
    return names.isEmpty() ? List.of() : List.of(names.split("/", -1));
  }

  boolean is(char flag) {
    return flags.indexOf(flag) >= 0;
  }
}
