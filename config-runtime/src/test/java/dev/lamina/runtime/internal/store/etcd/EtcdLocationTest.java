package dev.lamina.runtime.internal.store.etcd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class EtcdLocationTest {
  @ParameterizedTest
  @CsvSource({
    "etcd://a/shop/, /shop/",
    "etcd://a/shop, /shop/",
    "etcd://a, /",
    "etcd://a/c++/%40x/, /c++/@x/",
    "etcd://a?prefix=shop/, shop/",
    "etcd://a/?prefix=shop., shop.",
    "etcd://a?prefix=, ''"
  })
  void findsThePrefix(String location, String prefix) {
    assertThat(EtcdLocation.parse(location).prefix()).isEqualTo(prefix);
  }

  @Test
  void takesSeveralMembers() {
    assertThat(EtcdLocation.parse("etcds://a,b:1,[::1]:2,shop_etcd_1,etcd.1st/x/").members())
        .hasToString("[a:2379, b:1, [::1]:2, shop_etcd_1:2379, etcd.1st:2379]");
  }

  @Test
  void keepsALoginOutOfTheName() {
    EtcdLocation location = EtcdLocation.parse("etcd://app:p@ss%2Fword@a/x/");
    assertThat(location).hasToString("etcd://a/x/");
    assertThat(location.user()).isEqualTo("app");
    assertThat(location.password()).isEqualTo("p@ss/word");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "etcd:marker",
        "etcd:///marker/",
        "etcd://app:marker/x/",
        "etcd://app:mar/marker@a/x/",
        "etcd://app:marker%@a/x/",
        "etcd://a,/marker/",
        "etcd://a:70000/marker/",
        "etcd://a/x/?password=marker",
        "etcd://a?prefix=x&password=marker",
        "etcd://a/x/?prefix=marker"
      })
  void refusesWithoutQuoting(String location) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> EtcdLocation.parse(location))
        .withMessageContaining("write it like")
        .withMessageNotContaining("marker")
        .withNoCause();
  }
}
