package dev.lamina.console;

import java.awt.Color;
import java.util.Objects;
import javax.swing.UIManager;

/** What a piece of text means, as colors that can be read on a light and on a dark theme. */
enum Tone {
  PLAIN(0x1f2328, 0xe6edf3),
  QUIET(0x6e7781, 0x9198a1),
  GOOD(0x1a7f37, 0x57c568),
  OVERRIDDEN(0x0757ba, 0x6cb6ff),
  WARNING(0x9a5b00, 0xe3b341),
  BAD(0xc4202c, 0xff7b72);

  private final int onLight;
  private final int onDark;

  Tone(int onLight, int onDark) {
    this.onLight = onLight;
    this.onDark = onDark;
  }

  /** Returns the tone of a verdict, or of a line that starts with one. */
  static Tone ofVerdict(String text) {
    if (text.startsWith("applied") || text.startsWith("next read")) {
      return GOOD;
    }
    return text.startsWith("needs restart") || text.startsWith("unread") ? WARNING : PLAIN;
  }

  Color foreground() {
    Color paper = paper();
    boolean isLight = paper.getRed() + paper.getGreen() + paper.getBlue() > 3 * 128;
    return new Color(isLight ? onLight : onDark);
  }

  /** Returns a faint wash of the foreground, or the theme's own for text that is not marked. */
  Color background() {
    Color paper = paper();
    Color ink = this == PLAIN || this == QUIET ? paper : foreground();
    return new Color(
        (9 * paper.getRed() + ink.getRed()) / 10,
        (9 * paper.getGreen() + ink.getGreen()) / 10,
        (9 * paper.getBlue() + ink.getBlue()) / 10);
  }

  private static Color paper() {
    return Objects.requireNonNullElse(UIManager.getColor("Table.background"), Color.WHITE);
  }
}
