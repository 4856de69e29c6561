package dev.lamina.jmx.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.observe.KeyReport;
import dev.lamina.runtime.internal.text.Fault;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Some keys of one version.
 *
 * @param notes sentences to print below a table
 * @param hasMore whether further keys are left out
 * @param marks one for each key, if the request had a salt
 * @param error set if there is nothing under the section that was asked for
 */
public record KeysReport(
    List<KeyReport> keys,
    List<String> notes,
    List<Fault> problems,
    long version,
    boolean hasMore,
    @Nullable List<Mark> marks,
    @Nullable Failure error) {
  /**
   * What a comparison needs beyond a key's report. It is never printed.
   *
   * @param digest of a masked value and the salt, or empty text
   */
  public record Mark(boolean isListed, String digest) {
    /** The key is part of it, so that nobody learns that two keys have the same secret. */
    public static String digestOf(String salt, Key key, String value) {
      try {
        byte[] text = String.join("\0", salt, key.canonical(), value).getBytes(UTF_8);
        return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(text), 0, 8);
      } catch (NoSuchAlgorithmException e) {
        throw new IllegalStateException(e);
      }
    }
  }

  public static KeysReport of(
      List<KeyReport> keys, List<String> notes, List<Fault> problems, long version) {
    return new KeysReport(keys, notes, problems, version, false, null, null);
  }

  public static KeysReport notSet(String message, List<Fault> problems, long version) {
    return new KeysReport(
        List.of(),
        List.of(),
        problems,
        version,
        false,
        null,
        new Failure(Failure.Kind.NOT_SET, message));
  }
}
