package dev.lamina.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.lamina.Config;
import dev.lamina.Live;
import dev.lamina.Subscription;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** {@link Live#follow}. */
class FollowTest {
  @RegisterExtension final Rig rig = new Rig();
  private final List<Integer> heard = new CopyOnWriteArrayList<>();
  private Config config;
  private Live<Integer> size;

  @BeforeEach
  void start() {
    rig.write("appsettings.yaml", "size: 1");
    config = rig.start("");
    size = config.live("size", Integer.class);
  }

  /** Listeners run in order, so once a new one has heard of a change, the others have too. */
  private void setAndWait(int value) {
    List<Integer> last = new CopyOnWriteArrayList<>();
    try (Subscription unused = size.onChange((old, now) -> last.add(now))) {
      config.overrides().set("size", "" + value);
      await().until(() -> !last.isEmpty());
    }
  }

  @Test
  void runsAtOnceAndOnEachChangeUntilItIsClosed() {
    Subscription subscription = size.follow(heard::add);
    assertThat(heard).containsExactly(1);

    config.overrides().set("size", "2");
    setAndWait(3);
    subscription.close();
    setAndWait(4);

    assertThat(heard).containsExactly(1, 2, 3);
  }

  @Test
  void aChangeDuringTheFirstCallComesAfterIt() {
    Subscription unused =
        size.follow(
            value -> {
              if (value == 1) {
                config.overrides().set("size", "2");
              }
              heard.add(value);
            });

    await().untilAsserted(() -> assertThat(heard).containsExactly(1, 2));
  }

  @Test
  void aFirstCallThatThrowsEndsIt() {
    assertThatThrownBy(
            () ->
                size.follow(
                    value -> {
                      heard.add(value);
                      throw new IllegalStateException("no pool");
                    }))
        .hasMessage("no pool");
    setAndWait(2);

    assertThat(heard).containsExactly(1);
  }
}
