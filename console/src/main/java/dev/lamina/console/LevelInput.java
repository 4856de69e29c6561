package dev.lamina.console;

import java.awt.Font;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import org.jspecify.annotations.Nullable;

/** Takes a log level. It keeps the last choice, since one level is often given to several. */
final class LevelInput implements ValueInput {
  private final JComboBox<String> levels =
      new JComboBox<>(new String[] {"TRACE", "DEBUG", "INFO", "WARN", "ERROR", "OFF"});

  LevelInput() {
    levels.setFont(levels.getFont().deriveFont(Font.PLAIN));
    levels.setSelectedItem("DEBUG");
  }

  @Override
  public JComponent component() {
    return levels;
  }

  @Override
  public @Nullable String value() {
    return (String) levels.getSelectedItem();
  }
}
