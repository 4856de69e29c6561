package dev.lamina.jmx.client;

import dev.lamina.jmx.report.ChangeReport;
import dev.lamina.jmx.report.HistoryReport;
import dev.lamina.jmx.report.KeysReport;
import dev.lamina.jmx.report.KeysRequest;
import dev.lamina.jmx.report.LoggersReport;
import dev.lamina.jmx.report.ReportJson;
import dev.lamina.jmx.report.StatusReport;
import dev.lamina.runtime.internal.observe.KeyReport;
import dev.lamina.runtime.internal.override.ChangeRequest;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** An agent that has the {@code Reports} MBean. */
final class ReportingAgent extends AgentClient {
  private static final String REPORTS = "Reports";
  private static final int MOST_ATTEMPTS = 3;

  ReportingAgent(RemoteMBeans mbeans) {
    super(mbeans);
  }

  @Override
  public boolean isOlder() {
    return false;
  }

  /** A change between two pages would shift the keys, so the list is then begun again. */
  @Override
  KeysReport keysByOperation(KeysRequest request) throws IOException {
    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      KeysReport first = page(request);
      List<KeyReport> keys = new ArrayList<>();
      List<KeysReport.Mark> marks = new ArrayList<>();
      for (KeysReport page = first;
          page.version() == first.version();
          page = page(request.skipping(keys.size()))) {
        keys.addAll(page.keys());
        marks.addAll(Objects.requireNonNullElse(page.marks(), List.of()));
        if (!page.hasMore()) {
          return new KeysReport(
              keys,
              first.notes(),
              first.problems(),
              first.version(),
              false,
              marks.isEmpty() ? null : marks,
              first.error());
        }
      }
    }
    throw new IllegalArgumentException(
        "the keys change faster than so many can be listed; name a section");
  }

  private KeysReport page(KeysRequest request) throws IOException {
    return ReportJson.read(
        KeysReport.class, mbeans.call(REPORTS, "keys", ReportJson.write(request)));
  }

  private <R extends Record> R read(Class<R> type, String attribute) throws IOException {
    return ReportJson.read(type, String.join("", mbeans.read(REPORTS, attribute)));
  }

  @Override
  public KeysReport firstKeys() throws IOException {
    return read(KeysReport.class, "Keys");
  }

  @Override
  public StatusReport status(boolean withBindings) throws IOException {
    return read(StatusReport.class, withBindings ? "Status" : "Overview");
  }

  @Override
  public HistoryReport history() throws IOException {
    return read(HistoryReport.class, "History");
  }

  @Override
  public LoggersReport loggers() throws IOException {
    return read(LoggersReport.class, "Loggers");
  }

  @Override
  public ChangeReport change(ChangeRequest request) throws IOException {
    return ReportJson.read(
        ChangeReport.class, mbeans.call(REPORTS, "change", ReportJson.write(request)));
  }

  @Override
  public ChangeReport reload(String reason) throws IOException {
    return ReportJson.read(ChangeReport.class, mbeans.call(REPORTS, "reload", reason));
  }
}
