package dev.lamina.runtime.internal.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lamina.runtime.internal.json.JsonObject;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.Base64;
import javax.crypto.AEADBadTagException;
import javax.crypto.Cipher;
import javax.crypto.Mac;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/** The AES-256-GCM key that the {@code keyFile} option names. */
final class StateKey {
  private static final int SHORTEST_FILE = 32;
  private static final int LONGEST_FILE = 4096;
  private static final int NONCE_BYTES = 12;
  private static final int TAG_BYTES = 16;
  private static final String REMEDY = "; make one with: openssl rand -base64 32";

  private final Path file;
  private final SecretKeySpec key;

  private StateKey(Path file, SecretKeySpec key) {
    this.file = file;
    this.key = key;
  }

  /** Derives the key from the file's content, so that base64, hex and raw bytes all serve. */
  static StateKey read(Path file) throws IOException {
    byte[] content;
    try (InputStream in = Files.newInputStream(file)) {
      content = in.readNBytes(LONGEST_FILE + 1);
    } catch (IOException e) {
      throw new IOException(
          "the key file " + file + " can't be read (" + StateFile.cause(e) + "); check keyFile", e);
    }
    // An editor or a secret store may add or drop the last line break.
    int length = content.length;
    while (length > 0 && (content[length - 1] == '\n' || content[length - 1] == '\r')) {
      length--;
    }
    if (content.length < SHORTEST_FILE || content.length > LONGEST_FILE || length == 0) {
      throw new IOException("the key file " + file + " must hold 32 to 4,096 bytes" + REMEDY);
    }
    try {
      Mac mac = Mac.getInstance("HmacSHA256");
      mac.init(new SecretKeySpec(content, 0, length, "HmacSHA256"));
      return new StateKey(
          file, new SecretKeySpec(mac.doFinal("lamina state 1".getBytes(UTF_8)), "AES"));
    } catch (GeneralSecurityException e) {
      throw unsupported(e);
    }
  }

  /**
   * Returns nonce, cipher text and tag in base64.
   *
   * @param purpose what the content belongs to, so that it can't be moved elsewhere
   */
  String encrypt(JsonObject content, String purpose) throws IOException {
    byte[] nonce = new byte[NONCE_BYTES];
    new SecureRandom().nextBytes(nonce);
    try {
      byte[] body = cipher(Cipher.ENCRYPT_MODE, nonce, purpose).doFinal(content.compact());
      byte[] whole = Arrays.copyOf(nonce, NONCE_BYTES + body.length);
      System.arraycopy(body, 0, whole, NONCE_BYTES, body.length);
      return Base64.getEncoder().encodeToString(whole);
    } catch (GeneralSecurityException e) {
      throw unsupported(e);
    }
  }

  JsonObject decrypt(String encrypted, String purpose) throws IOException {
    try {
      byte[] whole = Base64.getDecoder().decode(encrypted);
      if (whole.length < NONCE_BYTES + TAG_BYTES) {
        throw doesNotFit();
      }
      Cipher cipher = cipher(Cipher.DECRYPT_MODE, Arrays.copyOf(whole, NONCE_BYTES), purpose);
      return JsonObject.parse(cipher.doFinal(whole, NONCE_BYTES, whole.length - NONCE_BYTES));
    } catch (AEADBadTagException | IllegalArgumentException e) {
      throw doesNotFit();
    } catch (GeneralSecurityException e) {
      throw unsupported(e);
    }
  }

  private Cipher cipher(int mode, byte[] nonce, String purpose) throws GeneralSecurityException {
    Cipher cipher = Cipher.getInstance("AES/GCM/NoPadding");
    cipher.init(mode, key, new GCMParameterSpec(TAG_BYTES * 8, nonce));
    cipher.updateAAD(purpose.getBytes(UTF_8));
    return cipher;
  }

  private IOException doesNotFit() {
    return new IOException(
        "it was encrypted with a key other than " + file + ", or altered; restore that key");
  }

  private static IOException unsupported(GeneralSecurityException e) {
    return new IOException("this JVM offers no AES-256-GCM; check its security providers", e);
  }
}
