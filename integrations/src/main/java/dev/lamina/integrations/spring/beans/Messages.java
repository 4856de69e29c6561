package dev.lamina.integrations.spring.beans;

import dev.lamina.integrations.spring.context.AppCode;
import dev.lamina.integrations.spring.context.SpringNames;
import dev.lamina.integrations.spring.slots.ValueRefused;
import dev.lamina.integrations.spring.view.Placeholders;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.secrets.Credentials;
import dev.lamina.runtime.internal.secrets.Masking;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.watch.StackTraces;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.springframework.boot.context.properties.bind.validation.BindValidationException;
import org.springframework.core.NestedExceptionUtils;

/** Words for why the beans can't take a change. What the app's code has said is made safe first. */
final class Messages {
  private static final String LEFT_OUT = "(its message is left out, since it may quote a secret)";

  private final EnvironmentAt before;
  private final EnvironmentAt after;
  private final Set<Key> changed;

  Messages(EnvironmentAt before, EnvironmentAt after, Set<Key> changed) {
    this.before = before;
    this.after = after;
    this.changed = changed;
  }

  /** Returns the keys that have a part in an injection before or after the change. */
  Set<Key> keysOf(Injection injection) {
    Set<Key> keys = new LinkedHashSet<>(injection.textIn(after).keys());
    keys.addAll(injection.textIn(before).keys());
    return keys;
  }

  /** Names the changed key, and the place where it is set. */
  Fault refusal(Injection injection, String message) {
    List<Key> keys = changed.stream().filter(keysOf(injection)::contains).toList();
    Key key =
        keys.stream()
            .filter(injection.textIn(after).overridden()::contains)
            .findFirst()
            .orElse(keys.isEmpty() ? Key.ROOT : keys.get(0));
    Placeholders.Found found = key.isRoot() ? null : after.find(SpringNames.of(key));
    String place = found == null ? "" : Fault.place(found.entry().source(), found.entry().line());
    return Fault.error(place, SafeText.brief(SpringNames.of(key)), message);
  }

  String ofConversion(Injection injection, RuntimeException thrown) {
    Throwable cause = NestedExceptionUtils.getMostSpecificCause(thrown);
    if (isLaminas(cause)) {
      return String.valueOf(cause.getMessage());
    } else if (cause instanceof BindValidationException invalid) {
      return ofConstraint(
          injection, Constraints.describe(invalid.getValidationErrors().getAllErrors().get(0)));
    }
    String type = injection.type().toString().replaceAll("\\b[a-z]+\\.", "");
    return "%s can't take it as %s: %s; give another value"
        .formatted(injection.name(), type, reason(injection, cause));
  }

  String ofConstraint(Injection injection, String violation) {
    return "it breaks a constraint of %s: %s; give another value"
        .formatted(injection.name().replaceFirst("#.*", ""), safe(injection, violation));
  }

  String ofSetter(Injection injection, RuntimeException thrown) {
    return "%s refused it, and all is as it was: %s"
        .formatted(
            injection.name(), reason(injection, NestedExceptionUtils.getMostSpecificCause(thrown)));
  }

  /** For a problem, which lasts: it never has the app's words, and so takes no source to mask. */
  static String causeOf(Throwable thrown) {
    Throwable cause = NestedExceptionUtils.getMostSpecificCause(thrown);
    return isLaminas(cause) ? String.valueOf(cause.getMessage()) : StackTraces.describe(cause);
  }

  private static boolean isLaminas(Throwable cause) {
    return cause instanceof ValueRefused || cause instanceof AppCode.Hangs;
  }

  private String reason(Injection injection, Throwable cause) {
    return cause.getMessage() == null
        ? cause.getClass().getSimpleName()
        : safe(injection, cause.getMessage());
  }

  /**
   * A message about a value that is made from a secret may quote any piece of it, and is left out.
   * In any other, the secrets are masked.
   */
  private String safe(Injection injection, String message) {
    Set<Key> keys = keysOf(injection);
    String safe = message;
    for (EnvironmentAt environment : List.of(after, before)) {
      Map<Key, String> secrets = environment.secretsWith(keys);
      if (keys.stream().anyMatch(secrets::containsKey)) {
        return LEFT_OUT;
      }
      safe = Masking.scrub(environment.snapshot.root(), safe);
      for (String secret : secrets.values()) {
        // To mask a short one inside other words would garble them, and so give it away.
        String edge = secret.length() < 4 ? "\\b" : "";
        safe =
            secret.isEmpty()
                ? safe
                : safe.replaceAll(edge + Pattern.quote(secret) + edge, Credentials.MASK);
      }
    }
    return SafeText.brief(safe);
  }
}
