package dev.lamina.runtime.internal.store.jdbc;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class JdbcUrlTest {
  /** The third column is what the released jar makes of the URL. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          jdbc:postgresql://h/db?user=u&password=mar%6Ber | jdbc:postgresql://h/db | jdbc:postgresql://h/db
          jdbc:postgresql://h:1/db?password=x1@marker | jdbc:postgresql://h:1/db | jdbc:postgresql://h:******@marker
          jdbc:postgresql://[::1]:1,h:2/db?user=u@corp&password=marker@x1 | jdbc:postgresql://[::1]:1,h:2/db | jdbc:postgresql://[:******@x1
          jdbc:postgresql://h:port/db?password=x1@marker | jdbc:postgresql://****** | jdbc:postgresql://h:******@marker
          jdbc:mysql://u:marker@h/db | jdbc:mysql://u:******@h/db | jdbc:mysql://u:******@h/db
          jdbc:mysql://u:marker@h:1/db?trustCertificateKeyStorePassword=x1@x2 | jdbc:mysql://u:******@h:1/db | jdbc:mysql://u:******@x2
          jdbc:mysql://u:marker;x1@h/db | jdbc:mysql://****** | jdbc:mysql://u:******@h/db
          jdbc:mysql://u:marker?x1=x2@h/db | jdbc:mysql://****** | jdbc:mysql://u:******@h/db
          jdbc:mysql://(host=h,password=x1@marker)/db | jdbc:mysql://(host=h,password=****** | jdbc:mysql://******@marker)/db
          jdbc:sqlserver://h;user=u;password={x1;x2=marker} | jdbc:sqlserver://h | jdbc:sqlserver://h
          jdbc:sqlserver://h:1433;password=x1@marker | jdbc:sqlserver://h:1433 | jdbc:sqlserver://h:******@marker
          jdbc:sqlserver://h;user=u@corp;password=marker | jdbc:sqlserver://h | jdbc:sqlserver://******@corp
          jdbc:oracle:thin:u/marker@h:1521/db | jdbc:oracle:thin:u/******@h:1521/db | jdbc:oracle:thin:u/******@h:1521/db
          jdbc:oracle:thin:u/marker;x1=x2@h:1521/db | jdbc:oracle:thin:****** | jdbc:oracle:thin:u/******@h:1521/db
          jdbc:oracle:thin:@//h:1521/db?password=x1@marker | jdbc:oracle:thin:@//h:1521/db | jdbc:oracle:thin:@//h:1521/db
          jdbc:db2://h/db:password=marker;user=u; | jdbc:db2://h/db:password=****** | jdbc:db2://h/db:password=******
          jdbc:db2://h:1/db:password=x1@marker; | jdbc:db2://h:1/db:password=****** | jdbc:db2://h:******@marker
          jdbc:h2:tcp://h:1/db;PASSWORD=x1@marker | jdbc:h2:tcp://h:1/db | jdbc:h2:tcp://h:******@marker
          """)
  void passwordLeavesNameAndMessagesAndTheCacheKeepsItsName(
      String text, String shown, String cacheName) {
    JdbcUrl url = new JdbcUrl(text);
    assertThat(url.shown()).isEqualTo(shown);
    assertThat(url.cacheName()).isEqualTo(cacheName);
    assertThat(url.scrub("bad URL " + url.forDriver(), "")).isEqualTo("bad URL " + shown);
    assertThat(url.scrub("near marker, or other", "other")).isEqualTo("near ******, or ******");
  }

  @Test
  void messageKeepsWhatIsNoSecret() {
    JdbcUrl url = new JdbcUrl("jdbc:postgresql://db:1/shop?user=ann@corp&password=a1@b2&ssl=true");
    assertThat(url.scrub("password of ann@corp at db:1 is not a1@b2", ""))
        .isEqualTo("password of ann@corp at db:1 is not ******@******");
  }

  @ParameterizedTest
  @CsvSource({
    "jdbc:postgresql://h/db, ?prepareThreshold=0",
    "jdbc:aws-wrapper:postgresql://h/db?a=b, &prepareThreshold=0",
    "jdbc:mysql://postgresql:3306/db, ''"
  })
  void onlyPostgresDriversAreToldNotToNameStatements(String text, String added) {
    assertThat(new JdbcUrl(text).forDriver()).isEqualTo(text + added);
  }
}
