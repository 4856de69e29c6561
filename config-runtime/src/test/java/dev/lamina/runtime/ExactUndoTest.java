package dev.lamina.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lamina.Config;
import dev.lamina.Live;
import dev.lamina.TypeOf;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A change that is refused or taken back leaves nothing behind. */
class ExactUndoTest {
  @RegisterExtension final Rig rig = new Rig();

  static class Pause {
    int millis = 10;
  }

  static class Retry {
    int times = 3;
    int seconds = 1;
    Pause pause = new Pause();
    final List<String> codes = new ArrayList<>(List.of("503"));

    void setCodes(List<String> given) {
      codes.clear();
      codes.addAll(given);
    }

    Retry seconds(int given) {
      seconds = given;
      return this;
    }

    @Override
    public String toString() {
      return times + " " + seconds + " " + pause.millis + " " + codes;
    }
  }

  static class Limit {
    int most;
    int least;

    Limit(int most, int least) {
      this.most = most;
      this.least = least;
    }
  }

  static class Shared {
    static final Retry RETRY = new Retry().seconds(5);
    static final Pause PAUSE = new Pause();
    static final Limit LIMIT = new Limit(9, 1);

    static Retry freshAroundAShared() {
      Retry retry = new Retry();
      retry.pause = PAUSE;
      return retry;
    }
  }

  static class Client {
    Retry retry = Shared.RETRY;
    Retry other = Shared.freshAroundAShared();
    Limit own = new Limit(7, 2);
    Limit common = Shared.LIMIT;
  }

  @Test
  void bindingWritesToACopyOfASharedDefaultAtAnyDepth() {
    Client client =
        Rig.of(
                "{retry: {times: 9, pause: {millis: 99}, codes: [500]}, other: {pause: {millis: 77}}, own: {most: 8}}")
            .get("", Client.class);

    assertThat(client.retry).hasToString("9 5 99 [500]");
    assertThat(client.other).hasToString("3 1 77 [503]");
    assertThat(client.own.most + " " + client.own.least).isEqualTo("8 2");
    assertThat(Shared.RETRY).hasToString("3 5 10 [503]");
    assertThat(Shared.PAUSE.millis).isEqualTo(10);
  }

  @Test
  void aSharedDefaultNeedsNoConstructorWithoutParameters() {
    Limit bound = Rig.of("common: {most: 4}").get("", Client.class).common;

    assertThat(bound.most + " " + bound.least).isEqualTo("4 1");
    assertThat(Shared.LIMIT.most).isEqualTo(9);
  }

  @Test
  void aRefusedChangeLeavesTheSharedDefault() {
    rig.write("appsettings.yaml", "{client: {own: {most: 1}}, port: 1}");
    Config config = rig.start("");
    Live<Client> client = config.live("client", Client.class);
    Live<Integer> port = config.live("port", int.class);

    assertThatThrownBy(
            () -> config.overrides().setAll(Map.of("client:retry:times", "9", "port", "x")))
        .hasMessageContaining("port");

    assertThat(client.get().retry.times + " " + port.get()).isEqualTo("3 1");
  }

  @Test
  void unsetAndClearRemoveWhatAnotherProcessPersisted() {
    Config running = rig.start("state=state");
    try (LoadedConfig other = persisting()) {
      List.of("mode", "db:a", "db:b", "kept").forEach(key -> other.overrides().persist(key, "1"));
    }

    running.overrides().unset("mode");
    running.overrides().clear("db");

    try (LoadedConfig next = persisting()) {
      assertThat(Rig.flat(next)).containsOnlyKeys("kept");
    }
    assertThat(rig.audits).hasSize(3);
  }

  private LoadedConfig persisting() {
    return ConfigBuilder.empty().directory(rig.folder).option("state", "state").build();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "hosts: {a.b: {port: 1}} | hosts: {a: {b: {port: 1}}}",
        "hosts: {a: {b: {port: 1}}} | hosts: {a.b: {port: 1}}",
        "hosts: {a: {b.c: 1}} | hosts: {a.b: {c: 1}}",
        "hosts: {a: [x]} | hosts: {a: {0: x}}"
      })
  void aMapFollowsKeysThatAreOnlyRegrouped(String before, String after) {
    rig.write("appsettings.yaml", before);
    Config config = rig.start("");
    TypeOf<Map<String, Object>> type = new TypeOf<>() {};
    Live<Map<String, Object>> hosts = config.live("hosts", type);
    Map<String, Object> first = hosts.get();

    rig.edit("appsettings.yaml", after);

    assertThat(hosts.get()).isEqualTo(config.get("hosts", type)).isNotEqualTo(first);
  }
}
