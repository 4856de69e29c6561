package dev.lamina;

import java.util.List;
import java.util.Optional;

/** Why a key has its value. Secrets are masked. {@code toString()} gives a report for people. */
public interface Explanation {
  /** Returns the key, as the lowest layer spells it. */
  String key();

  /** Returns the value in effect. */
  Optional<String> value();

  /** Returns each layer's word on the key, highest first. */
  List<Origin> origins();
}
