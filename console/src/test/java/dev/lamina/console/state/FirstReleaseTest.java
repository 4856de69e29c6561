package dev.lamina.console.state;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.console.state.KeyState.Layer;
import java.util.List;
import java.util.Map;
import javax.management.openmbean.CompositeDataSupport;
import javax.management.openmbean.CompositeType;
import javax.management.openmbean.OpenDataException;
import javax.management.openmbean.OpenType;
import javax.management.openmbean.SimpleType;
import org.junit.jupiter.api.Test;

/** The first release has no {@code Readers}, and gives the lower layers as one text. */
class FirstReleaseTest {
  private static KeyState keyWith(String shadowed) throws OpenDataException {
    String[] columns = {"key", "value", "source", "line", "shadowed"};
    OpenType<?> text = SimpleType.STRING;
    OpenType<?>[] types = {text, text, text, SimpleType.INTEGER, text};
    Object[] cells = {"size", "50", "override by ops, expires in 9m", 0, shadowed};
    var type = new CompositeType("EntriesRow", "Entries", columns, columns, types);
    Row entry = new Row(new CompositeDataSupport(type, columns, cells));
    return KeyStates.join(List.of(entry), List.of(), List.of(), Map.of()).get(0);
  }

  @Test
  void theLayersAreTakenApart() throws OpenDataException {
    assertThat(keyWith("100 from a.json:4; 10 from b.json:5").layers())
        .containsExactly(
            new Layer("50", "override by ops"),
            new Layer("100", "a.json:4"),
            new Layer("10", "b.json:5"));
  }

  @Test
  void aValueWithASeparatorKeepsThemWhole() throws OpenDataException {
    for (String shadowed : List.of("a; b from a.json:4", "mail from us from a.json:4")) {
      assertThat(keyWith(shadowed).layers()).last().isEqualTo(new Layer(shadowed, "lower layers"));
    }
  }

  @Test
  void aKeyWhoseReadersAreNotListedIsNotCalledUnread() throws OpenDataException {
    assertThat(keyWith("").isUnread()).isFalse();
  }
}
