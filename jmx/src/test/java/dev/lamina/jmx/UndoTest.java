package dev.lamina.jmx;

import static dev.lamina.jmx.EngineWithMBeans.refusal;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lamina.Live;
import dev.lamina.jmx.report.ChangeReport;
import dev.lamina.runtime.internal.override.ChangeRequest;
import dev.lamina.runtime.internal.readers.Verdict;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class UndoTest {
  private static final String FILE =
      "{\"size\": 1, \"name\": \"a\", \"url\": \"x/${name}\", \"password\": \"first\"}";

  @RegisterExtension final EngineWithMBeans app = new EngineWithMBeans();
  @RegisterExtension final EngineWithMBeans other = new EngineWithMBeans();
  @TempDir Path folder;

  private String undo(String number) throws Exception {
    return app.call("undo", number);
  }

  private void edit(String json) throws Exception {
    Files.writeString(folder.resolve("appsettings.json"), json);
    app.call("reload");
  }

  @Test
  void theEarlierOverrideReturnsWithItsOwnEnd() throws Exception {
    app.start(folder, FILE);
    app.call("setFor", "size", "2", "10m");
    app.pass(Duration.ofMinutes(4));
    app.call("set", "size", "3");

    assertThat(undo("")).startsWith("Change 2 is undone.\nsize = 2\n").contains("expires in 6m");
    app.pass(Duration.ofMinutes(6));
    assertThat(app.call("get", "size")).isEqualTo("1");
  }

  @Test
  void nothingIsRevivedPastItsEnd() throws Exception {
    app.start(folder, FILE);
    app.call("setFor", "size", "2", "10m");
    app.call("set", "size", "3");
    app.pass(Duration.ofMinutes(11));
    assertThat(undo("")).contains("size = 1", "is past its end");

    app.call("setFor", "name", "b", "1m");
    app.pass(Duration.ofMinutes(2));
    assertThat(refusal(() -> undo(""))).contains("change 4 has nothing left in effect");
    assertThat(refusal(() -> undo("5"))).contains("5 is an expiry");
    assertThat(refusal(() -> undo("99"))).contains("there is no change 99");
    assertThat(app.lines("OverrideLines")).isEmpty();
  }

  @Test
  void itSkipsRefusalsAndASecondOneTakesTheFirstBack() throws Exception {
    app.start(folder, FILE);
    Live<Integer> size = app.live("size", Integer.class);
    app.call("set", "size", "2");
    refusal(() -> app.call("set", "size", "many"));

    undo("");
    assertThat(size.get()).isEqualTo(1);
    undo("");
    assertThat(size.get()).isEqualTo(2);
    assertThat(refusal(() -> undo("1"))).contains("size has been changed again since, by change 3");
  }

  @Test
  void aListAndARemovalComeBackWhole() throws Exception {
    app.start(folder, FILE);
    app.call("setAll", "{\"hosts\": [\"a\", \"b\"], \"db\": {\"x\": 1}}");
    String before = (String) app.read("Json");
    app.call("setAll", "{\"hosts\": [\"c\"], \"db\": null}");
    undo("");
    assertThat(app.read("Json")).isEqualTo(before);
    app.call("clear", "");
    undo("");
    assertThat(app.read("Json")).isEqualTo(before);
  }

  @Test
  void anEditsEarlierValuesBecomeOverridesAndTheFileStays() throws Exception {
    app.start(folder, FILE);
    edit(FILE.replace("\"a\"", "\"b\""));

    undo("");
    assertThat(app.call("get", "url")).isEqualTo("x/a");
    assertThat(app.lines("OverrideLines")).singleElement().asString().startsWith("name = a");
    assertThat(folder.resolve("appsettings.json")).content().contains("\"b\"");
  }

  @Test
  void anEditIsNotUndoneUnlessEachEarlierValueIsKnownAndAllowed() throws Exception {
    app.start(
        folder,
        "{\"password\": \"first\", \"size\": 1, \"text\": \"" + "long ".repeat(50) + "\"}",
        "overrides=password,overrides=text,overrides=added");
    edit("{\"password\": \"second\", \"size\": 1, \"text\": \"" + "long ".repeat(50) + "\"}");
    assertThat(refusal(() -> undo(""))).contains("password is known only masked");
    edit("{\"password\": \"second\", \"size\": 1}");
    assertThat(refusal(() -> undo(""))).contains("text is known only in part");
    edit("{\"password\": \"second\", \"size\": 1, \"added\": 1}");
    assertThat(refusal(() -> undo(""))).contains("added had no value before it");
    edit("{\"password\": \"second\", \"size\": 2, \"added\": 1}");
    assertThat(refusal(() -> undo("")))
        .contains("size: is outside what the overrides option allows");
    assertThat(app.lines("OverrideLines")).isEmpty();
  }

  @Test
  void afterARestartOnlyWhatWasPersistedCanBeUndone() throws Exception {
    app.start(folder, FILE, "state=state");
    app.call("persist", "size", "2");
    app.call("persist", "size", "3");
    app.call("persist", "name", "b");
    assertThat(app.call("unset", "name")).contains("This deletes a persisted value");
    app.call("set", "other", "c");
    app.restart(folder, "state=state");

    assertThat(refusal(() -> undo(""))).contains("has persisted nothing");
    undo("2");
    undo("4");
    app.restart(folder, "state=state");
    assertThat(app.call("get", "size") + app.call("get", "name")).isEqualTo("2b");
  }

  @Test
  void inASharedFolderItPutsBackWhatTheFileHadAndLeavesWhatAnotherHasWrittenSince()
      throws Exception {
    app.start(folder, FILE, "state=state");
    other.start(folder, FILE, "state=state");
    Path stored = folder.resolve("state/overrides.json");
    other.call("persist", "name", "theirs");

    app.call("persist", "name", "ours");
    undo("");
    assertThat(stored).content().contains("theirs");
    app.call("unset", "name");
    undo("");
    assertThat(stored).content().contains("theirs");

    app.call("persist", "name", "ours");
    other.call("persist", "name", "later");
    assertThat(undo(""))
        .contains("name = a", "Another process has changed name in the state folder");
    assertThat(stored).content().contains("later");
  }

  @Test
  void anEmptiedListReturnsAndItsVerdictNamesTheOverriddenItems() throws Exception {
    app.start(folder, "{\"hosts\": [\"a\", \"b\"]}");
    Live<String[]> hosts = app.live("hosts", String[].class);
    edit("{\"hosts\": []}");

    undo("");
    assertThat(hosts.get()).containsExactly("a", "b");
    assertThat(app.call("unset", "hosts")).contains("with the overrides of hosts:0, hosts:1");
  }

  @Test
  void aSecretOverrideReturnsThoughTheHistoryHasItMasked() throws Exception {
    app.start(folder, FILE);
    app.call("set", "password", "second");
    app.call("set", "password", "third");

    assertThat(undo("")).doesNotContain("second", "third");
    assertThat(app.engine.snapshot().text("password")).isEqualTo("second");
  }

  @Test
  void aDryRunGivesTheVerdictsAndRefusalsAndLeavesNoTrace() throws Exception {
    app.start(folder, FILE, "state=state");
    Live<Integer> size = app.live("size", Integer.class);

    ChangeReport report =
        app.client().change(ChangeRequest.persist("size", "2").with("", true, true));
    assertThat(report.keys().get(0).value()).isEqualTo("2");
    assertThat(report.keys().get(0).readers())
        .extracting(Verdict::kind)
        .containsExactly(Verdict.Kind.APPLIED);
    assertThatThrownBy(
            () -> app.client().change(ChangeRequest.set("size", "x").with("", true, false)))
        .hasMessageContaining("not a whole number");
    assertThatThrownBy(
            () -> app.client().change(ChangeRequest.persist("password", "x").with("", true, false)))
        .hasMessageContaining("set the keyFile option");
    assertThatThrownBy(
            () -> app.client().change(ChangeRequest.set("name", "x").with("", true, true)))
        .hasMessageContaining("none was made");

    assertThat(size.get()).isEqualTo(1);
    assertThat(app.read("Version")).isEqualTo(1L);
    assertThat(app.lines("HistoryLines")).isEmpty();
    assertThat(folder.resolve("state")).doesNotExist();
  }
}
