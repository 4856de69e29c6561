package dev.lamina.jmx;

import static dev.lamina.jmx.EngineWithMBeans.refusal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.lamina.Live;
import dev.lamina.runtime.internal.notify.AuditLines;
import dev.lamina.runtime.internal.notify.Caller;
import dev.lamina.runtime.internal.notify.HistoryEntry;
import dev.lamina.runtime.internal.override.ChangeRequest;
import dev.lamina.runtime.internal.state.AuditFile;
import dev.lamina.runtime.internal.view.ConfigView;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class AuditTest {
  private static final String STATE = "state=state";

  @RegisterExtension final EngineWithMBeans app = new EngineWithMBeans();
  @RegisterExtension final EngineWithMBeans other = new EngineWithMBeans();
  @TempDir Path folder;

  private Path file() {
    return folder.resolve("state/audit.jsonl");
  }

  private List<HistoryEntry> inFile() throws IOException {
    return AuditLines.read(new AuditFile(folder.resolve("state")), entry -> true).entries();
  }

  private long stat(String name) throws Exception {
    return (Long) app.server.getAttribute(MBeans.name("Stats"), name);
  }

  @Test
  void changesExpiriesRefusalsAndEditsOutliveTheRunWithTheirNumbers() throws Exception {
    app.start(folder, "{\"size\": 1}", STATE);
    Live<Integer> size = app.live("size", Integer.class);
    app.client()
        .change(
            ChangeRequest.setFor("size", "2", Duration.ofMinutes(1))
                .with("ticket 17", false, false));
    refusal(() -> app.call("set", "size", "many"));
    app.pass(Duration.ofMinutes(1));
    Files.writeString(folder.resolve("appsettings.json"), "{\"size\": \"bad\"}");
    app.call("reload");
    assertThat(List.of(stat("Changes"), stat("Refusals"), stat("Errors")))
        .containsExactly(2L, 2L, 1L);
    Files.writeString(folder.resolve("appsettings.json"), "{\"size\": 3}");
    assertThat(app.client().reload("deploy").number()).isEqualTo(5);
    assertThat(size.get()).isEqualTo(3);
    String[] before = app.lines("HistoryLines");

    app.restart(folder, STATE);
    assertThat(app.lines("HistoryLines")).isEqualTo(before);
    assertThat(
            Stream.of(before)
                .map(line -> line.split(" ", 2)[1].replaceFirst("is not a whole.*  ", "... ")))
        .containsExactly(
            "setFor size: \"1\" -> \"2\" by jmx, for 1m; reason: ticket 17  [#1]",
            "refused size by jmx; set: \"many\" ... [#2]",
            "expire size: \"2\" -> \"1\" by lamina  [#3]",
            "refused size from appsettings.json:1; \"bad\" ... [#4]",
            "reload size: \"1\" -> \"3\" from appsettings.json:1; reason: deploy  [#5]");
    assertThat(app.client().change(ChangeRequest.set("size", "4")).number()).isEqualTo(6);
    assertThat(List.of(stat("Changes"), stat("Refusals"), stat("Overrides")))
        .containsExactly(1L, 0L, 1L);
  }

  @Test
  void formatOneIsReadPastTornAndLaterLines() throws Exception {
    Files.createDirectories(file().getParent());
    Files.writeString(
        file(),
        """
        {"format":1,"number":7,"time":"2020-01-02T03:04:05Z","action":"persist","key":"db:size","old":"1","new":"2","who":"ops","from":"h","reason":"r","note":"","version":2,"process":5,"keysInChange":1,"persisted":{"new":"2"}}
        {"format":2,"number":8}
        {"format":1,"numb""");
    app.start(folder, "{}", STATE);
    app.call("set", "a", "1");

    assertThat(app.lines("HistoryLines"))
        .hasSize(2)
        .startsWith(
            "2020-01-02T03:04:05Z persist db:size: \"1\" -> \"2\" by ops from h; reason: r  [#7, process 5]");
    assertThat(inFile()).extracting(HistoryEntry::number).containsExactly(7L, 9L);
  }

  @Test
  void twoRunsInOneFolderShareTheNumbersAndEachShowsItsOwn() throws Exception {
    app.start(folder, "{}", STATE);
    other.start(folder, "{}", STATE);
    CompletableFuture<Void> meanwhile = CompletableFuture.runAsync(() -> setOften(other, "theirs"));
    setOften(app, "ours");
    meanwhile.join();

    assertThat(inFile())
        .extracting(HistoryEntry::number)
        .isEqualTo(LongStream.rangeClosed(1, 60).boxed().toList());
    assertThat(app.lines("HistoryLines")).hasSize(30).allMatch(line -> line.contains("ours"));
  }

  private static void setOften(EngineWithMBeans one, String key) {
    for (int i = 0; i < 30; i++) {
      one.engine.overrides().make(new Caller("ops", ""), ChangeRequest.set(key, "" + i));
    }
  }

  @Test
  void aFileThatCannotBeWrittenStopsNothingAndGetsTheRecordsLater() throws Exception {
    Files.createDirectories(file());
    app.start(folder, "{}", STATE);
    assertThat(app.call("set", "a", "1")).contains("warning: the audit file is not up to date");
    assertThat(app.read("Healthy")).isEqualTo(true);
    assertThat(app.lines("Problems"))
        .singleElement()
        .asString()
        .contains("warning: the audit file is not up to date");
    assertThat(app.lines("HistoryLines")).singleElement().asString().endsWith("[#1]");

    Files.delete(file());
    app.call("set", "a", "2");
    assertThat(inFile()).extracting(HistoryEntry::newValue).containsExactly("1", "2");
    assertThat(app.lines("Problems")).isEmpty();
  }

  @Test
  void aFullFileTakesThePlaceOfTheOlderOneAndTheNumbersGoOn() throws Exception {
    app.start(folder, "{}", STATE);
    app.call("set", "a", "1");
    String line = Files.readString(file());
    Files.writeString(file(), line.repeat((4 << 20) / line.length() + 1));
    Path older = Files.writeString(file().resolveSibling("audit.1.jsonl"), "oldest\n");

    app.restart(folder, STATE);
    app.call("set", "a", "2");
    assertThat(Files.readAllLines(file())).singleElement().asString().contains("\"number\":2,");
    assertThat(Files.readString(older).startsWith(line)).isTrue();
    assertThat(app.lines("HistoryLines")).hasSize(1000);
  }

  @Test
  void aChangeOfMoreKeysThanAreKeptSaysSoAndIsNotUndoneInPart() throws Exception {
    String many =
        IntStream.range(0, 1200)
            .mapToObj(i -> "\"k" + i + "\": \"old\"")
            .collect(Collectors.joining(",", "{", "}"));
    app.start(folder, many);
    Files.writeString(folder.resolve("appsettings.json"), many.replace("old", "new"));
    app.call("reload");

    assertThat(app.lines("HistoryLines")[0]).endsWith("[#1, 1000 of its 1200 keys]");
    assertThat(refusal(() -> app.call("undo", ""))).contains("does not have all of its keys");
  }

  @Test
  void theAppsOwnChangeIsWrittenWithoutAnybodyLooking() throws Exception {
    app.start(folder, "{}", STATE);
    new ConfigView(app.engine).overrides().set("a", "1");
    await()
        .untilAsserted(
            () -> assertThat(inFile()).extracting(HistoryEntry::who).containsExactly("app"));
  }

  @Test
  void aReasonThatQuotesASecretIsMasked() throws Exception {
    app.start(folder, "{\"password\": \"MARKfirst\"}", STATE, "overrides=password");
    app.client()
        .change(
            ChangeRequest.set("password", "MARKsecond")
                .with("from MARKfirst to MARKsecond", false, false));
    assertThatThrownBy(
            () ->
                app.client()
                    .change(
                        ChangeRequest.setAll(Map.of("args:0", "--password", "args:1", "MARKthird"))
                            .with("to MARKthird", false, false)))
        .hasMessageContaining("outside");

    assertThat(Files.readString(file()) + app.log)
        .contains("from ****** to ******")
        .doesNotContain("MARK");
  }
}
