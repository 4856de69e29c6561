package dev.lamina.runtime.internal.secrets;

import dev.lamina.runtime.internal.keys.Key;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Guesses from its names whether a key holds a secret. A leak is worse, so doubt means yes. */
public final class SecretNames {
  /** A name that ends in one of these is a secret, and its plural is a section of secrets. */
  private static final List<String> ENDINGS =
      NameWords.list("password passwd pwd passphrase secret token key credential connectionstring");

  private static final Set<String> LIMITS =
      NameWords.set("maxtokens maxinputtokens maxoutputtokens maxcompletiontokens maxkeys");
  private static final Set<String> QUANTITIES =
      NameWords.set(
          "max maximum min minimum num number total limit budget input output prompt completion"
              + " context initial refill reserved");

  /** These describe an {@code auth} section, whereas {@code password.user} is the user's. */
  private static final Set<String> ABOUT_AUTH =
      NameWords.set(
          "user realm audience audiences scope scopes role roles server tenant region authority"
              + " database db");

  private static final Set<String> LEVELS =
      NameWords.set(
          "verbose trace debug info information warn warning error fatal critical none off");

  /** A host's name ends in one of these, or in a country's two letters. */
  private static final Set<String> LAST_LABELS =
      NameWords.set(
          "com net org edu gov mil int biz info dev app cloud local localdomain localhost internal intra lan corp home svc example test");

  private static final Set<String> NO_COUNTRIES = NameWords.set("id ms db ip on to ui tz");

  private SecretNames() {}

  /** Says whether a value is one that no guess hides: empty text, true or false. */
  public static boolean isTrivial(String value) {
    return value.isEmpty() || value.equalsIgnoreCase("true") || value.equalsIgnoreCase("false");
  }

  /** Guesses for one text such as {@code db.password} or {@code X-Api-Key}. */
  public static boolean isSecret(String name, @Nullable String value) {
    String end = name.substring(Math.max(0, name.length() - 256));
    return isSecret(List.of(end.replace("__", ".").replace(':', '.').split("\\.", -1)), value);
  }

  /**
   * Guesses for the segments of a key.
   *
   * @param value null to ask whether any value of the key could be a secret
   */
  public static boolean isSecret(List<String> segments, @Nullable String value) {
    if (!NameWords.mayTell(letters(String.join(".", segments)))
        || (value != null && isTrivial(value))) {
      return false;
    }
    List<String> names = withoutIndexes(segments);
    // A host may follow the name, as in account.key.acct.example.net, and may have any length.
    for (int end = endsInHost(names) ? names.size() - 2 : 0; end > 0; end--) {
      if (endsInSecretName(names.subList(end - 1, end), value)) {
        return true;
      }
    }
    return endsInSecretName(names, value);
  }

  private static boolean endsInHost(List<String> names) {
    String last = letters(names.get(names.size() - 1));
    return LAST_LABELS.contains(last) || (last.length() == 2 && !NO_COUNTRIES.contains(last));
  }

  /** Says whether a key's last name leaves no doubt, as "password" does and "key" does not. */
  static boolean isSure(Key key) {
    return NameWords.isSure(letters(key.name()));
  }

  /** Says whether a key's last word is one for a type, address, name, file, time or count. */
  static boolean describes(Key key) {
    List<String> words = NameWords.of(key.name());
    return !words.isEmpty() && NameWords.describes(words.get(words.size() - 1), false);
  }

  private static boolean endsInSecretName(List<String> names, @Nullable String value) {
    int count = names.size();
    String name = names.get(count - 1);
    List<String> words = wordsOf(name);
    NameWords.splitLast(words);
    String last = words.isEmpty() ? "" : words.get(words.size() - 1);
    words.addAll(count > 1 ? wordsOf(names.get(count - 2)) : List.of());
    boolean isNumber = value != null && isQuantity(value);

    boolean isLimit = LIMITS.contains(letters(name)) || (isNumber && countsTokens(last, words));
    boolean isExempt = NameWords.isExempt(last) && !isPagerDutyKey(names, last);
    boolean isAmount = isNumber && NameWords.hasTimeOrCount(NameWords.of(name));
    boolean isAboutCredentials =
        count > 1
            && letters(names.get(count - 2)).endsWith("credentials")
            && NameWords.describes(last, false);
    if ((isInSectionOfSecrets(names) && !isAmount && !isAboutCredentials)
        || (!isLimit && !isExempt && (endsAsSecret(name) || isPlural(name)))
        || isWebhookAddress(names, last)
        || isUserInfo(names)) {
      return true;
    } else if (isLimit
        || isAmount
        || NameWords.describes(last, isNumber)
        || isLogLevel(names, value)) {
      return false;
    }
    boolean describesAuth = isExempt || ABOUT_AUTH.contains(last);
    for (String word : words) {
      if (NameWords.tells(word) || (NameWords.isAuth(word) && !describesAuth)) {
        return true;
      }
    }
    return false;
  }

  /** Leaves out what only says where in a list or a wrapper the value is. */
  private static List<String> withoutIndexes(List<String> segments) {
    List<String> names = new ArrayList<>(segments.size());
    for (String segment : segments) {
      if (!isIndex(segment)) {
        names.add(segment);
      }
    }
    while (!names.isEmpty() && names.get(names.size() - 1).equalsIgnoreCase("value")) {
      names.remove(names.size() - 1);
    }
    return names;
  }

  private static boolean isIndex(String segment) {
    return !segment.isEmpty() && withoutDigits(segment).isEmpty();
  }

  /** Numbered keys such as {@code key2} are mostly just keys, and limits are just numbers. */
  private static List<String> wordsOf(String name) {
    String letters = letters(name);
    boolean isNumberedKey = letters.length() > 3 && withoutDigits(letters).equals("key");
    return isNumberedKey || LIMITS.contains(letters) ? new ArrayList<>() : NameWords.of(name);
  }

  private static boolean endsAsSecret(String name) {
    String letters = letters(name);
    String word = withoutDigits(letters);
    return hasEnding(letters) || (hasEnding(word) && !word.equals("key"));
  }

  private static boolean isPlural(String name) {
    String letters = letters(name);
    return letters.endsWith("s") && hasEnding(letters.substring(0, letters.length() - 1));
  }

  /**
   * Below a plural, a name is one that someone chose, as in {@code apiKeys:host}, and tells
   * nothing.
   */
  private static boolean isInSectionOfSecrets(List<String> names) {
    for (String section : names.subList(0, names.size() - 1)) {
      if (isPlural(section) && !isExemptPlural(section)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isExemptPlural(String name) {
    List<String> words = wordsOf(name);
    return words.isEmpty() || (words.size() == 1 && NameWords.isExempt(words.get(0)));
  }

  private static boolean countsTokens(String last, List<String> words) {
    if (last.equals("tokens") || last.equals("token") || last.equals("keys")) {
      for (String word : words) {
        if (QUANTITIES.contains(word)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Unlike a broker's, PagerDuty's routing key is the credential. */
  private static boolean isPagerDutyKey(List<String> names, String last) {
    return last.startsWith("routingkey") && mentions(names, names.size(), "pagerduty");
  }

  /** Whoever knows a webhook's address can use it. */
  private static boolean isWebhookAddress(List<String> names, String last) {
    return (NameWords.isAddress(last) || last.equals("path")) && mentions(names, 3, "webhook");
  }

  /** Kafka's {@code basic.auth.user.info} is a user with a password. */
  private static boolean isUserInfo(List<String> names) {
    int count = names.size();
    return count > 2
        && names.get(count - 1).equalsIgnoreCase("info")
        && names.get(count - 2).equalsIgnoreCase("user")
        && mentions(names, 3, "auth");
  }

  /** A logger may be named {@code Shop.Auth}. */
  private static boolean isLogLevel(List<String> names, @Nullable String value) {
    return value != null
        && value.length() < 12
        && LEVELS.contains(letters(value))
        && mentions(names, names.size(), "level");
  }

  private static boolean mentions(List<String> names, int lastSoMany, String text) {
    for (int i = Math.max(0, names.size() - lastSoMany); i < names.size(); i++) {
      if (letters(names.get(i)).contains(text)) {
        return true;
      }
    }
    return false;
  }

  /** Says whether a value is a number of up to seven digits, with or without a short unit. */
  private static boolean isQuantity(String value) {
    int digits = 0;
    while (digits < value.length() && digits < 8 && Character.isDigit(value.charAt(digits))) {
      digits++;
    }
    return digits > 0
        && digits < 8
        && value.length() <= digits + 2
        && " ms s m h d k "
            .contains(digits == value.length() ? " " : " " + value.substring(digits) + " ");
  }

  private static String letters(String name) {
    return name.toLowerCase(Locale.ROOT).replace("-", "").replace("_", "").replace(" ", "");
  }

  private static String withoutDigits(String text) {
    int end = text.length();
    while (end > 0 && Character.isDigit(text.charAt(end - 1))) {
      end--;
    }
    return text.substring(0, end);
  }

  private static boolean hasEnding(String letters) {
    for (String ending : ENDINGS) {
      if (letters.endsWith(ending)) {
        return true;
      }
    }
    return false;
  }
}
