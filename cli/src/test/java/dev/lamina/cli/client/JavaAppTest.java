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

  @ParameterizedTest
  @CsvSource({
    "C:\\My Shop\\shop.jar secret, C:\\My Shop\\shop.jar, C:\\My Shop\\shop.jar, true",
    "shop.jar, shop.jar, shop.jar, true",
    "com.shop.Main secret, com, com.shop.Main, false",
    "shop/com.shop.Main secret, '', shop/com.shop.Main, false",
    "'', '', ?, false"
  })
  void aJvmsOwnRecordGivesTheAppWithoutItsArguments(
      String command, String classPath, String name, boolean isJar) {
    assertThat(JavaApp.ofCommand(command, classPath)).isEqualTo(new JavaApp(name, isJar));
  }
}
