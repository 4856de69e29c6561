package dev.lamina.boot;

import com.sun.tools.jconsole.JConsolePlugin;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.net.URL;
import java.util.Collections;
import java.util.Map;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.SwingWorker;
import org.jspecify.annotations.Nullable;

/**
 * What {@code jconsole -pluginpath lamina.jar} finds. The tab itself is among the private classes.
 */
public final class ConsolePlugin extends JConsolePlugin {
  private static @Nullable ClassLoader loader;

  private @Nullable JConsolePlugin tab;

  @Override
  public Map<String, JPanel> getTabs() {
    String tooOld = Entry.javaIsTooOld();
    if (tooOld != null) {
      return sentence("The Lamina tab " + tooOld + ". Use the jconsole of a newer JDK.");
    }
    try {
      if (tab == null) {
        Class<?> type = loader().loadClass("dev.lamina.console.LaminaPlugin");
        tab = (JConsolePlugin) type.getConstructor().newInstance();
        tab.setContext(getContext());
      }
      return tab.getTabs();
    } catch (IOException | URISyntaxException | ReflectiveOperationException e) {
      return sentence("The Lamina tab could not be loaded: " + e);
    }
  }

  @Override
  public @Nullable SwingWorker<?, ?> newSwingWorker() {
    return tab == null ? null : tab.newSwingWorker();
  }

  @Override
  public void dispose() {
    if (tab != null) {
      tab.dispose();
    }
  }

  private static synchronized ClassLoader loader() throws IOException, URISyntaxException {
    if (loader == null) {
      // JConsole does not encode the path in this URL, though other loaders do.
      URL location = ConsolePlugin.class.getProtectionDomain().getCodeSource().getLocation();
      File asWritten = new File(location.getFile());
      File jar = asWritten.isFile() ? asWritten : new File(location.toURI());
      loader = new PrivateLoader(jar, ConsolePlugin.class.getClassLoader());
    }
    return loader;
  }

  private static Map<String, JPanel> sentence(String text) {
    JPanel panel = new JPanel();
    panel.add(new JLabel(text));
    return Collections.singletonMap("Lamina", panel);
  }
}
