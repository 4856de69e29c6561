package dev.lamina.runtime.internal.secrets;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SecretFilesTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "users.properties",
        "tomcat-users.xml",
        "appusers.yml",
        "--usersFile a.yml",
        "userstore.properties",
        "realm-export.yml",
        "passwords.ini"
      })
  void masksAFileOfLogins(String name) {
    assertThat(SecretFiles.holdsSecrets(name)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "userservice.yml",
        "UserService.yml",
        "users-service.yml",
        "usersettings.ini",
        "realmonitor.yml",
        "secretary.yml"
      })
  void showsOneThatOnlyResemblesIt(String name) {
    assertThat(SecretFiles.holdsSecrets(name)).isFalse();
  }
}
