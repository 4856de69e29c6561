package dev.lamina.console;

import dev.lamina.runtime.internal.text.SafeText;
import java.awt.Font;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import javax.swing.JComponent;
import javax.swing.JLabel;

/** Text as the tab shows it. */
final class PlainText {
  private static final int LONGEST_LINE = 2000;
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", Locale.ROOT)
          .withZone(ZoneId.systemDefault());

  private PlainText() {}

  /** Swing would render a value that starts with {@code <html>}, and fetch the images it names. */
  static <C extends JComponent> C withoutHtml(C component) {
    component.putClientProperty("html.disable", true);
    return component;
  }

  /** Makes a label that is not bold, as some themes make them all. */
  static JLabel label(String text) {
    JLabel label = withoutHtml(new JLabel());
    label.setText(text);
    label.setFont(label.getFont().deriveFont(Font.PLAIN));
    return label;
  }

  /** Shows line breaks and other control characters, and cuts what Swing would take long over. */
  static String line(String text) {
    return SafeText.line(
        text.length() > LONGEST_LINE ? text.substring(0, LONGEST_LINE) + "..." : text);
  }

  static String localTime(Instant time) {
    return TIME.format(time);
  }

  static String count(int number, String thing) {
    return String.format(Locale.ROOT, "%,d %s%s", number, thing, number == 1 ? "" : "s");
  }
}
