package dev.lamina.jmx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.lamina.Live;
import dev.lamina.jmx.client.AgentClient;
import dev.lamina.jmx.export.TreeFormat;
import dev.lamina.jmx.report.KeysReport;
import dev.lamina.jmx.report.KeysRequest;
import dev.lamina.runtime.internal.notify.HistoryEntry;
import dev.lamina.runtime.internal.observe.KeyReport;
import dev.lamina.runtime.internal.override.ChangeRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The released agents lack the {@code Reports} MBean, and have the texts that the others still
 * give.
 */
class OlderAgentTest {
  @RegisterExtension final EngineWithMBeans app = new EngineWithMBeans();
  private AgentClient older;
  private Live<Integer> size;

  @BeforeEach
  void start(@TempDir Path folder) throws Exception {
    Files.writeString(
        folder.resolve("appsettings.Production.json"),
        "{\"size\": 2, \"motto\": \"b\", \"typo\": \"${nothing}\"}");
    app.loggers.add(new Loggers.Row("com.shop", "INFO", "Logback", true));
    app.start(
        folder,
        "{\"size\": 1, \"motto\": \"a; b from c\", \"terms\": \"one\\ntwo\", \"wide\": \"x  y\", \"none\": [], \"a.b\": 1, \"m\": {\"http://h\": 2, \" c \": 3}, \"db\": {\"empty\": \"\"}}");
    size = app.live("size", Integer.class);
    app.call("setFor", "size", "3", "10m");
    app.server.unregisterMBean(MBeans.name("Reports"));
    older = app.client();
    assertThat(older.isOlder()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(strings = {"size", "motto", "terms", "wide", "none", "db", "db:empty", "sise"})
  void anExplanationReadsBackToTheSameText(String key) throws Exception {
    assertThat(older.keys(KeysRequest.explain(key)).keys().get(0))
        .hasToString(app.call("explain", key));
  }

  @ParameterizedTest
  @EnumSource
  void aListingReadsBackToTheSameText(TreeFormat format) throws Exception {
    KeysReport report =
        older.keys(new KeysRequest("", KeysRequest.Scope.LISTED, true, false, "", 0));
    assertThat(format.write(report.keys().stream(), report.notes()))
        .isEqualTo(app.call("show", "", format.name(), ""));
  }

  @Test
  void statusHistoryAndLoggersReadBackToTheSameReports() throws Exception {
    Looks looks = new Looks(app.engine);
    assertThat(older.status(true)).hasToString(looks.status(true).toString());
    assertThat(older.status(true).overrides().get(0).expiresIn()).hasMinutes(10);
    assertThat(older.loggers()).isEqualTo(Looks.loggers(() -> app.loggers));
    assertThat(older.history().history())
        .extracting(HistoryEntry::action, HistoryEntry::oldValue, HistoryEntry::newValue)
        .containsExactly(tuple("setFor", "2", "3"));
  }

  @Test
  void theLayersAreTakenApartUnlessAValueHasASeparator() throws Exception {
    Map<String, KeyReport> keys =
        older.firstKeys().keys().stream().collect(Collectors.toMap(KeyReport::key, key -> key));
    assertThat(keys.get("size").layers()).isEqualTo(new Looks(app.engine).explain("size").layers());
    assertThat(keys.get("terms").value()).isEqualTo("one\ntwo");
    assertThat(keys.get("motto").layers())
        .last()
        .hasToString("a; b from c from appsettings.json:1 from lower layers");
  }

  @Test
  void whatItCannotDoGetsASentenceAndChangesNothing() throws Exception {
    for (ChangeRequest request :
        List.of(ChangeRequest.undo(0), ChangeRequest.set("size", "4").with("", true, false))) {
      assertThatThrownBy(() -> older.change(request)).hasMessageContaining("agent is too old for");
    }
    assertThat(size.get()).isEqualTo(3);
    assertThat(older.change(ChangeRequest.set("size", "4").with("why", false, true)).toString())
        .contains("size = 4", "too old to record a reason", "applied");
    assertThatThrownBy(() -> older.change(ChangeRequest.set("motto", "c").with("", false, true)))
        .hasMessageContaining("none was made");
  }
}
