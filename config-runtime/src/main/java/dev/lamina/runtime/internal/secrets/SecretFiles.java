package dev.lamina.runtime.internal.secrets;

import java.util.regex.Pattern;

/** In a file of passwords the keys are the names of users, so only the file's name gives a hint. */
public final class SecretFiles {
  private static final Pattern HINT =
      Pattern.compile(
          "(?i)passw|secret(?!ar)|credential|jaas|user[-_]?store"
              // Neither userservice.yml nor users-service.yml lists users.
              + "|(users|realms?)(?![-_]?service)(?=file|list|db|conf|prop|(?-i:[^a-z])|$)");

  private SecretFiles() {}

  /**
   * Says whether the name of one of the app's files, or of its flag, calls for masking all of it.
   */
  public static boolean holdsSecrets(String name) {
    return HINT.matcher(name).find();
  }
}
