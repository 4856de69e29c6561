package dev.lamina.spi;

import java.util.List;

/** Opens the sources whose {@code source} option starts with one of its schemes. */
public interface SourceProvider {
  /** Returns the schemes, in lower case and without the colon: {@code consul}. */
  List<String> schemes();

  /**
   * Prepares a source. Leave slow work, such as connecting, to {@link Source#read}.
   *
   * @param location the whole option, scheme included, without {@code optional:}
   * @throws IllegalArgumentException with cause and remedy, if the location or a setting is wrong
   */
  Source open(String location, SourceContext context);
}
