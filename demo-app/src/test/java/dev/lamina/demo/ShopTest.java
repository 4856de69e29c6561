package dev.lamina.demo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.junit.WithSettings;
import org.junit.jupiter.api.Test;

/** The token is required, and these tests have no folder of secrets. */
@WithSettings("admin:token=letmein")
class ShopTest {
  private final Shop shop = new Shop();

  @Test
  void anOrderAboveTheLimitIsRefused() {
    assertThat(shop.order(10).status()).isEqualTo(200);
    assertThat(shop.order(11).status()).isEqualTo(422);
  }

  @Test
  @WithSettings({"limits:minItems=20", "limits:maxItems=50"})
  void theLimitsCanBeRaised() {
    assertThat(shop.order(10).status()).isEqualTo(422);
    assertThat(shop.order(50).status()).isEqualTo(200);
  }

  @Test
  void shippingCostsByDefault() {
    assertThat(shop.order(1).text()).doesNotContain("free");
  }

  @Test
  @WithSettings("features:freeShipping=true")
  void theFlagMakesShippingFree() {
    assertThat(shop.order(1).text()).endsWith("shipped free");
  }

  @Test
  void onlyTheAdminSeesTheSales() {
    shop.order(3);

    assertThat(shop.sales("letmein").text()).isEqualTo("3 items sold");
    assertThat(shop.sales("guess").status()).isEqualTo(403);
  }
}
