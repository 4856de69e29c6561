package dev.lamina.runtime.internal.keys;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Locale;
import org.junit.jupiter.api.Test;

class NamesTest {
  @Test
  void loweringCapitalsAgreesWithTheJdk() {
    for (char c = 0; c < 0x500; c++) {
      for (String name : new String[] {"DB_" + c + "9", c + "x", "\u00c4" + c}) {
        boolean isCapitals = name.equals(name.toUpperCase(Locale.ROOT));
        assertThat(Names.loweredIfCapitals(name))
            .as(name)
            .isEqualTo(isCapitals ? name.toLowerCase(Locale.ROOT) : null);
      }
    }
  }
}
