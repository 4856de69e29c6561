package dev.lamina.console;

import dev.lamina.console.FilterBar.Kind;
import dev.lamina.console.state.AgentState;
import dev.lamina.console.state.LoggerState;
import dev.lamina.jmx.report.LoggersReport;
import dev.lamina.runtime.internal.keys.Key;
import java.awt.BorderLayout;
import java.time.Instant;
import java.util.List;
import javax.swing.JComponent;
import javax.swing.JPanel;

/** The app's loggers with their levels, and the form to change one. */
final class LoggersPage implements Page {
  private final JPanel panel = new JPanel(new BorderLayout());
  private final RowTable<LoggerState> table =
      new RowTable<>(
          "Loggers",
          List.of(
              new Column<>("Logger", 51, LoggerState::name),
              new Column<>("Level", 9, LoggerState::level),
              new Column<>("Framework", 16, LoggerState::framework),
              new Column<>("Status", 24, LoggersPage::status)),
          logger -> List.of(logger.name(), logger.framework()),
          logger -> logger.override() != null ? Tone.OVERRIDDEN : Tone.PLAIN);
  private final FilterBar<LoggerState> filter =
      new FilterBar<>(
          table,
          logger -> logger.name() + " " + logger.level() + " " + logger.framework(),
          List.of(new Kind<>("Set by Lamina", Tone.PLAIN, LoggerState::isSetByLamina)));
  private final ChangeForm form;

  LoggersPage(Refresher refresher) {
    form = new ChangeForm(false, new LevelInput(), refresher);
    table.whenChosen(logger -> form.choose(logger.name()));
    form.whenRenamed(
        () -> {
          table.mark(logger -> logger.name().equals(form.name()));
          table.scrollToSelection();
        });
    panel.add(filter.component(), BorderLayout.NORTH);
    panel.add(table.component(), BorderLayout.CENTER);
    panel.add(form.component(), BorderLayout.SOUTH);
  }

  @Override
  public JComponent component() {
    return panel;
  }

  @Override
  public void show(AgentState state) {
    filter.setRows(state.loggers());
    form.show(
        state.allowsChanges(),
        logger -> state.overrides().containsKey(Key.of(LoggersReport.keyOf(logger))));
  }

  @Override
  public void suspend() {
    form.suspend();
  }

  private static String status(LoggerState logger) {
    if (logger.override() != null) {
      return "overridden, " + logger.override().status(Instant.now());
    }
    return logger.isSetByLamina() ? "set by Lamina" : "";
  }
}
