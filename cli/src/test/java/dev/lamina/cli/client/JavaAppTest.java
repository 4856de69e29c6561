package dev.lamina.cli.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JavaAppTest {
  @ParameterizedTest
  @CsvSource({
    "-Xmx1g -jar shop.jar secret, shop.jar, true",
    "-jar -Dlamina.jmx=off shop.jar, shop.jar, true",
    "-cp shop.jar com.shop.Main -jar other.jar, com.shop.Main, false",
    "-p mods -m shop/com.shop.Main secret, shop/com.shop.Main, false",
    "-p mods --module=shop/com.shop.Main secret, shop/com.shop.Main, false",
    "-version, ?, false"
  })
  void appIsTheFirstWordThatIsNoFlag(String words, String name, boolean isJar) {
    assertThat(JavaApp.of(List.of(words.split(" ")))).isEqualTo(new JavaApp(name, isJar));
  }
}
