package dev.lamina.cli.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AgentAbsenceTest {
  @ParameterizedTest
  @CsvSource({
    "-javaagent:lamina.jar=jmx=off, with jmx=off",
    "-javaagent:/opt/lamina.jar -Dlamina.enabled=false, with enabled=false",
    "-javaagent:lamina.jar -Djava.security.manager, security manager",
    "-jar jboss-modules.jar -javaagent:lamina.jar -secmgr, security manager",
    "-javaagent:lamina.jar -Djava.security.manager=allow, has failed",
    "-javaagent:lamina.jar=jmx=auto -Dlamina.jmx=off, has failed"
  })
  void causeFollowsFromTheFlags(String flags, String cause) {
    assertThat(
            new AgentAbsence(
                    new JvmOptions(List.of(flags.split(" ")), Map.of(), file -> ""), Map.of())
                .cause())
        .contains(cause);
  }

  @Test
  void variablesCountToo() {
    var variables =
        Map.of("JAVA_TOOL_OPTIONS", "-Xmx1g -javaagent:lamina.jar", "LAMINA_JMX", "off");
    AgentAbsence absence =
        new AgentAbsence(new JvmOptions(List.of("App"), variables, file -> ""), variables);

    assertThat(absence.namesAgent()).isTrue();
    assertThat(absence.cause()).contains("with jmx=off");
    assertThat(
            new AgentAbsence(new JvmOptions(List.of("App"), Map.of(), file -> ""), Map.of())
                .namesAgent())
        .isFalse();
  }
}
