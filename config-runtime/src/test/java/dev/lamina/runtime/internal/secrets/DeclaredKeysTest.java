package dev.lamina.runtime.internal.secrets;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.lamina.Config;
import dev.lamina.Default;
import dev.lamina.Secret;
import dev.lamina.runtime.ConfigBuilder;
import dev.lamina.runtime.internal.keys.Key;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DeclaredKeysTest {
  private final DeclaredKeys declared = new DeclaredKeys();

  @Test
  void aStarIsOneOrMoreSegmentsAndAllBelowAKeyIsCovered() {
    declared.add(Key.of("hosts:*:pinCode"));
    assertThat(List.of("hosts:a:pin-code", "HOSTS:a.b.c:pincode", "hosts:0:pinCode:old"))
        .allMatch(key -> declared.covers(Key.of(key)));
    assertThat(List.of("hosts:pinCode", "hosts:a", "hosts:a:name", "other:a:pinCode"))
        .noneMatch(key -> declared.covers(Key.of(key)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"tenants:t#:iban", "t#:iban", "a#:b#:c#:iban", "tenants:t#", "a#:b#"})
  void everNewKeysStayCoveredInBoundedMemory(String form) {
    List<Key> keys =
        IntStream.range(0, 20_000).mapToObj(i -> Key.of(form.replace("#", "" + i))).toList();
    int most = 0;
    for (Key key : keys) {
      declared.add(key);
      most = Math.max(most, declared.size());
    }
    assertThat(most).isLessThanOrEqualTo(2 * DeclaredKeys.MOST_EXACT);
    assertThat(keys).allMatch(declared::covers);
    assertThat(declared.covers(Key.of("port"))).isFalse();
  }

  record Tenant(@Default("x") String name, @Secret @Default("") String iban) {}

  @Test
  void aReadCostsTheSameAfterManyAndASecretThatComesLaterIsMasked() {
    Config config = ConfigBuilder.empty().map(Map.of("shop:iban", "open")).build();
    read(config, 0, 100);
    long early = read(config, 100, 200);
    read(config, 200, 20_000);
    assertThat(read(config, 20_000, 20_100)).isLessThan(2 * early);

    config.overrides().setAll(Map.of("tenants:t0:iban", "MARK", "tenants:t0:name", "first"));
    assertThat(config.explain("tenants:t0:iban").value()).contains("******");
    assertThat(config.explain("tenants:t0:name").value()).contains("first");
    assertThat(config.explain("shop:iban").value()).contains("open");
  }

  /** Returns the bytes that were allocated. */
  private static long read(Config config, int from, int to) {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    for (int i = from; i < to; i++) {
      config.get("tenants:t" + i, Tenant.class);
    }
    return threads.getCurrentThreadAllocatedBytes() - before;
  }
}
