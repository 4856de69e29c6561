package dev.lamina.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.runtime.internal.bind.Binder;
import dev.lamina.runtime.internal.bindings.Binding;
import dev.lamina.runtime.internal.bindings.BindingStatus;
import dev.lamina.runtime.internal.bindings.WriteLog;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.tree.Snapshot;
import dev.lamina.runtime.internal.view.ConfigView;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ManyJvmsTest {
  /** Stands for a setter, which refuses a value only when it is given it. */
  private static final class Setter extends Binding<String> {
    private final String refused;

    Setter(String refused) {
      super(List.of(Key.of("size")));
      this.refused = refused;
    }

    @Override
    protected String prepare(Snapshot candidate, Binder binder) {
      return candidate.text("size");
    }

    @Override
    protected void write(String value, WriteLog log) {
      if (value.equals(refused)) {
        log.refuse(Fault.error("", "", "the setter refused it"));
      }
    }

    @Override
    protected void commit(String value, Snapshot snapshot) {}

    @Override
    protected BindingStatus status() {
      return new BindingStatus("setter", "size", "String", "live", "current");
    }
  }

  private final List<ConnectedApp> apps = new ArrayList<>();

  /** The engines hold their bindings only weakly. */
  private final List<Object> bindings = new ArrayList<>();

  private Shell shell;

  @BeforeEach
  void startThree(@TempDir Path folder) throws Exception {
    shell = new Shell(folder);
    shell.variables.put("JMX_PASSWORD", "pw");
    for (String name : List.of("A", "B", "C")) {
      String own =
          name.equals("C")
              ? "\"password\": \"MARKother\", \"zone\": \"us\""
              : "\"password\": \"MARKsame\"";
      apps.add(
          new ConnectedApp(
              shell
                  .write(
                      name + "/appsettings.json",
                      "{\"size\": 1, \"token\": \"MARKall\", " + own + "}")
                  .getParent()));
    }
  }

  @AfterEach
  void stop() throws IOException {
    bindings.clear();
    for (ConnectedApp app : apps) {
      app.close();
    }
  }

  /** In the answer, the JVMs are named A, B and C. */
  private Shell.Result as(String user, String words) {
    Shell.Result result =
        shell.run(
            Stream.concat(
                    Stream.of((words + " --user=" + user).split(" ", -1)),
                    apps.stream().map(app -> "--url=" + app.address()))
                .toArray(String[]::new));
    UnaryOperator<String> named =
        text ->
            text.replace(apps.get(0).address(), "A")
                .replace(apps.get(1).address(), "B")
                .replace(apps.get(2).address(), "C");
    return new Shell.Result(result.status(), named.apply(result.out()), named.apply(result.err()));
  }

  private String sizes() {
    return apps.stream()
        .map(app -> app.engine.snapshot().text("size"))
        .collect(Collectors.joining(" "));
  }

  private void refuseInSetter(int app, String value) {
    Setter setter = new Setter(value);
    bindings.add(setter);
    apps.get(app).engine.bindings().register(List.of(setter));
  }

  @Test
  void equalAnswersArePrintedOnce() {
    assertThat(as("ops", "set size 2").ok())
        .startsWith("== A, B, C\nsize = 2\n")
        .containsOnlyOnce("size = 2");
    Shell.Result zone = as("ops", "explain zone");
    assertThat(zone.status()).isOne();
    assertThat(zone.out()).contains("== A, B\nzone is not set", "== C\nzone = us");
  }

  @Test
  void ifOneRefusesNoneChangesUnlessPartial() {
    bindings.add(new ConfigView(apps.get(2).engine).live("size", Integer.class));

    assertThat(as("ops", "set size many").failed(1))
        .contains("A, B: not changed, because of C", "C: override by ops: size: \"many\"");
    assertThat(apps).allMatch(app -> app.engine.version() == 1);
    assertThat(
            as("ops", "set size many --partial --json").json(1).get("jvms").findValuesAsText("ok"))
        .containsExactly("true", "true", "false");
    assertThat(sizes()).isEqualTo("many many 1");
  }

  @Test
  void ifOneCannotBeReachedNoneChanges() {
    assertThat(as("ops", "set size 2 --json --pid=999999999").json(1).findValuesAsText("kind"))
        .containsExactly("unreachable", "not-changed", "not-changed", "not-changed");
    assertThat(sizes()).isEqualTo("1 1 1");
  }

  @Test
  void ifOneFailsMidwayTheOthersAreUndoneAndTheAnswerSaysWhatHoldsWhere() {
    refuseInSetter(2, "2");
    refuseInSetter(1, "1");

    assertThat(as("ops", "set size 2").failed(1))
        .contains(
            "A: changed and undone again",
            "B: the change failed on C, but it was made here, and undoing it has failed",
            "C: the setter refused it");
    assertThat(sizes()).isEqualTo("1 2 1");
  }

  @Test
  void undoTakesBackOnlyAChangeThatIsTheLastOnAll() {
    as("ops", "set size 2").ok();
    as("ops", "undo").ok();
    assertThat(sizes()).isEqualTo("1 1 1");

    new ConfigView(apps.get(0).engine).overrides().set("other", "x");
    assertThat(as("ops", "undo").failed(1))
        .contains(
            "A: here it would undo a change of other", "B, C: here it would undo a change of size");
    assertThat(sizes()).isEqualTo("1 1 1");
  }

  @Test
  void diffSaysThatASecretDiffersButNotToAReadOnlyRole() {
    assertThat(as("ops", "diff").ok().replaceAll(" +", " ").lines())
        .containsExactly(
            "KEY JVM VALUE SOURCE",
            "password A, B ****** (secret 1) appsettings.json:1",
            " C ****** (secret 2) appsettings.json:1",
            "zone A, B (not set) ",
            " C us appsettings.json:1");
    assertThat(as("ops", "diff --json").ok()).doesNotContain("MARK", "digest");
    assertThat(as("viewer", "diff").ok())
        .contains("zone", "It is not known whether these secrets differ: password, token")
        .doesNotContain("(secret");
  }
}
