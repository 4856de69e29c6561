package dev.lamina.runtime.internal.secrets;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** Splits a name into words, and knows which of them tell of a secret and which describe one. */
final class NameWords {
  /** A word that ends in one of these tells of a secret. */
  private static final List<String> TELLING_ENDINGS =
      list("pwd pw pass passcode pswd psk key creds salt digest cookie webhook bearer connstr");

  /** These tell wherever they stand, since a variable in capitals shows no word boundaries. */
  private static final List<String> TELLING_PARTS =
      list(
          "password passwd passphrase secret token credential connectionstring apikey privatekey"
              + " accesskey");

  /** Words that merely hold a telling one. */
  private static final Set<String> UNRELATED =
      set(
          "bypass compass basalt oauth passwordless secretary secretaries secretariat keystore"
              + " keyvault keyspace keycloak keyboard keyword monkey donkey turkey hockey jockey"
              + " whiskey tokenizer tokeniser tokenize tokenized tokenization keytab keyvalues authto authtolocal");

  /** The closed list of keys that unlock nothing. A primary key is not here, as Azure's does. */
  private static final Set<String> OPEN_KEYS =
      set(
          "partitionkey sortkey rowkey rangekey foreignkey routingkey bindingkey shardkey"
              + " shardingkey clusteringkey idempotencykey correlationkey deduplicationkey"
              + " messagekey lookupkey cachekey hotkey publickey publickeytoken");

  /** Two words that are read as one, beside those of the two lists above. */
  private static final Set<String> COMPOUNDS =
      set(
          "connectionstring connstr webhook samesite clientid tenantid keyid appid applicationid"
              + " projectid accesskey");

  private static final Set<String> TYPES_AND_NAMES =
      set(
          "type types kind format algorithm algorithms alg encoding charset scheme mechanism"
              + " mechanisms method methods mode protocol provider class classname serializer"
              + " deserializer serde converter encoder generator resolver factory version source"
              + " name names username alias prefix suffix label title description field column"
              + " fields columns attribute parameter param claim separator delimiter clientid tenantid keyid appid"
              + " applicationid projectid policy policies strategy pattern regex strength complexity"
              + " level enabled disabled required samesite principal principals rule rules");

  private static final Set<String> ADDRESSES =
      set("url urls uri uris endpoint endpoints address addresses addr");
  private static final Set<String> HOSTS = set("host hosts hostname domain issuer sock socket");
  private static final Set<String> FILES =
      set("file files filename filepath path paths location locations dir directory folder");
  private static final Set<String> TIMES_AND_COUNTS =
      set(
          "time timeout ttl lifetime lifespan duration interval period age expiry expiration"
              + " expires expire expiresin validity delay skew leeway window date millis"
              + " milliseconds second seconds minute minutes hour hours day days count length size"
              + " limit bits attempts retries iterations rounds threshold capacity port");

  /** These describe only a number: {@code token.ms} may as well be Microsoft's. */
  private static final Set<String> SHORT_UNITS =
      set("ms s sec secs min mins max len in at after cost rate bytes history digits chars");

  /** Words for the secret itself, as in {@code KEYDATA}. */
  private static final Set<String> CONTENTS =
      set("value data content pem hex hash base old new header string");

  private NameWords() {}

  static List<String> list(String words) {
    return List.of(words.split(" ", -1));
  }

  static Set<String> set(String words) {
    return Set.copyOf(list(words));
  }

  /** Returns the words of {@code keyStorePass2} or {@code KEY_STORE_PASS}: keystore and pass. */
  static List<String> of(String name) {
    List<String> words = new ArrayList<>();
    int start = 0;
    boolean followsDigit = false;
    for (int i = 0; i <= name.length(); i++) {
      boolean isLetter = i < name.length() && Character.isLetter(name.charAt(i));
      if (i > start && (!isLetter || startsWord(name, i))) {
        add(words, name.substring(start, i).toLowerCase(Locale.ROOT), followsDigit);
        followsDigit = false;
        start = i;
      }
      followsDigit |= i < name.length() && Character.isDigit(name.charAt(i));
      start = isLetter ? start : i + 1;
    }
    return words;
  }

  private static boolean startsWord(String name, int at) {
    return Character.isUpperCase(name.charAt(at))
        && (!Character.isUpperCase(name.charAt(at - 1))
            || (at + 1 < name.length() && Character.isLowerCase(name.charAt(at + 1))));
  }

  private static void add(List<String> words, String word, boolean followsDigit) {
    int last = words.size() - 1;
    String joined = last < 0 || followsDigit ? "" : words.get(last) + word;
    String singular = singular(joined);
    // In redisCacheKey, it is the key to the cache.
    boolean isOpenKey = OPEN_KEYS.contains(singular) && !(singular.equals("cachekey") && last > 0);
    if (isOpenKey || UNRELATED.contains(joined) || COMPOUNDS.contains(singular)) {
      words.set(last, joined);
    } else if (last < 0 || !SHORT_UNITS.contains(word) || !isTimeOrCount(words.get(last))) {
      // After a time, as in expirationMs, a unit adds nothing.
      words.add(word);
    }
  }

  static String singular(String word) {
    return word.endsWith("s") && !word.endsWith("ss") ? word.substring(0, word.length() - 1) : word;
  }

  /** Says whether a word is known to be no secret, though it ends like one. */
  static boolean isExempt(String word) {
    return OPEN_KEYS.contains(singular(word))
        || UNRELATED.contains(word)
        || UNRELATED.contains(singular(word));
  }

  static boolean isAuth(String word) {
    return (singular(word).endsWith("auth") && !word.endsWith("oauth"))
        || word.endsWith("authorization")
        || word.endsWith("authorisation");
  }

  /** Rules out most names at a small cost, before they are split into words. */
  static boolean mayTell(String letters) {
    for (List<String> words : List.of(TELLING_PARTS, TELLING_ENDINGS)) {
      for (String word : words) {
        if (letters.contains(word)) {
          return true;
        }
      }
    }
    return letters.contains("auth");
  }

  static boolean isSure(String word) {
    for (String part : TELLING_PARTS) {
      if (word.contains(part)) {
        return true;
      }
    }
    return false;
  }

  /** Says whether a word other than {@code auth} tells of a secret. */
  static boolean tells(String word) {
    if (isExempt(word)) {
      return false;
    } else if (isSure(word)) {
      return true;
    }
    String singular = singular(word);
    for (String ending : TELLING_ENDINGS) {
      if (word.endsWith(ending) || singular.endsWith(ending)) {
        return true;
      }
    }
    return false;
  }

  /**
   * Splits a word such as {@code tokenuri} or {@code keydata}, which is a telling word and a known
   * one without a boundary.
   */
  static void splitLast(List<String> words) {
    String word = words.isEmpty() ? "" : words.get(words.size() - 1);
    if (word.length() > 64 || isExempt(word) || COMPOUNDS.contains(word)) {
      return;
    }
    for (int i = 2; i < word.length() - 2; i++) {
      String tail = word.substring(i);
      if (describes(tail, false) || CONTENTS.contains(tail)) {
        String head = word.substring(0, i);
        if (isAuth(head) || endsInTellingWord(head)) {
          words.set(words.size() - 1, head);
          words.add(tail);
          return;
        }
      }
    }
  }

  private static boolean endsInTellingWord(String text) {
    for (String part : TELLING_PARTS) {
      if (singular(text).endsWith(part)) {
        return true;
      }
    }
    return TELLING_ENDINGS.contains(text);
  }

  /** Says whether a word is one for a type, address, name, file, time, count or policy. */
  static boolean describes(String word, boolean isNumber) {
    return TYPES_AND_NAMES.contains(word)
        || ADDRESSES.contains(word)
        || HOSTS.contains(word)
        || FILES.contains(word)
        || TIMES_AND_COUNTS.contains(word)
        || (isNumber && SHORT_UNITS.contains(word));
  }

  static boolean isAddress(String word) {
    return ADDRESSES.contains(word);
  }

  static boolean hasTimeOrCount(List<String> words) {
    return !Collections.disjoint(words, TIMES_AND_COUNTS);
  }

  private static boolean isTimeOrCount(String word) {
    return TIMES_AND_COUNTS.contains(word) || SHORT_UNITS.contains(word);
  }
}
