package dev.lamina.console;

import com.sun.tools.jconsole.JConsolePlugin;
import java.util.Map;
import javax.swing.JPanel;
import javax.swing.SwingWorker;
import org.jspecify.annotations.Nullable;

/** The tab for one of JConsole's connections. */
public final class LaminaPlugin extends JConsolePlugin {
  private @Nullable LaminaPanel panel;

  @Override
  public Map<String, JPanel> getTabs() {
    if (panel == null) {
      panel = new LaminaPanel(getContext());
    }
    return Map.of("Lamina", panel);
  }

  /** JConsole stops asking while a JVM hangs, which is when the tab has to say so by itself. */
  @Override
  public @Nullable SwingWorker<?, ?> newSwingWorker() {
    return null;
  }

  @Override
  public void dispose() {
    if (panel != null) {
      panel.close();
    }
  }
}
