package dev.lamina.console;

import com.sun.tools.jconsole.JConsoleContext;
import dev.lamina.console.state.AgentState;
import java.awt.BorderLayout;
import java.awt.event.HierarchyEvent;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import javax.swing.JPanel;
import javax.swing.JTabbedPane;
import javax.swing.SwingUtilities;
import javax.swing.Timer;
import org.jspecify.annotations.Nullable;

/** The whole tab: the health bar, and the pages below it. */
final class LaminaPanel extends JPanel implements Refresher.Listener {
  private final HealthBar health = new HealthBar();
  private final JTabbedPane tabs = new JTabbedPane();
  private final List<Page> pages = new ArrayList<>();
  private final ProblemsPage problems = new ProblemsPage();
  private final Refresher refresher;
  private final KeysPage keys;
  private final Timer seconds = new Timer(1000, event -> tick());
  private @Nullable Instant lastRead;
  private boolean isHidden;
  private boolean hasComeToFront;

  LaminaPanel(JConsoleContext context) {
    super(new BorderLayout(0, 4));
    refresher = new Refresher(context, this);
    keys = new KeysPage(refresher);
    addPage("Keys", keys);
    addPage("Loggers", new LoggersPage(refresher));
    addPage("History", new HistoryPage(refresher));
    addPage("Sources", new SourcesPage());
    addPage("Problems", problems);
    tabs.setVisible(false);
    add(health.component(), BorderLayout.NORTH);
    add(tabs, BorderLayout.CENTER);
    addHierarchyListener(this::placeChanged);
    seconds.setInitialDelay(0);
    seconds.start();
  }

  void close() {
    seconds.stop();
    refresher.close();
  }

  @Override
  public void show(AgentState state) {
    lastRead = state.readAt();
    health.show(state);
    pages.forEach(page -> page.show(state));
    int count = state.status().problems().size();
    tabs.setTitleAt(pages.indexOf(problems), count == 0 ? "Problems" : "Problems (" + count + ")");
    if (!tabs.isVisible()) {
      tabs.setVisible(true);
      keys.focusFilter();
    }
  }

  @Override
  public void showTrouble(String sentence) {
    health.showTrouble(
        sentence,
        lastRead == null ? "" : "What you see is from " + PlainText.localTime(lastRead) + ".");
    pages.forEach(Page::suspend);
  }

  private void addPage(String title, Page page) {
    pages.add(page);
    tabs.addTab(title, page.component());
  }

  /** While nobody looks, the other JVM is left alone. */
  private void tick() {
    if (!isHidden) {
      refresher.tick();
      // The cells work out their countdowns as they are painted.
      tabs.repaint();
    }
  }

  private void placeChanged(HierarchyEvent event) {
    isHidden = isDisplayable() && !isShowing();
    // Whoever starts JConsole with this plug-in has come for this tab.
    if (!hasComeToFront && getParent() instanceof JTabbedPane jconsole) {
      hasComeToFront = true;
      SwingUtilities.invokeLater(() -> jconsole.setSelectedComponent(this));
    }
  }
}
