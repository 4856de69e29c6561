package dev.lamina.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lamina.Config;
import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.options.Options;
import dev.lamina.runtime.internal.options.OptionsReader;
import dev.lamina.runtime.internal.tree.Listing;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProcessLayersTest {
  @RegisterExtension final Rig rig = new Rig();

  private String listed(Listing listing) {
    return listing.entries(rig.engine.snapshot().root()).stream()
        .map(node -> node.key() + "=" + node.value())
        .sorted()
        .collect(Collectors.joining(" "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a=1 --b=2 /c=3 --d 4 /e 5      | a=1 b=2 c=3 d=4 e=5
          serve --a --b=1 now --c        | a=true b=1 c=true
          --offset -15 --in /srv/a.csv   | in=/srv/a.csv offset=-15
          --out /data /tmp               | out=/data
          -q quiet -Dx=1 http://h/?a=b   | ''
          --a=1 -- --b=2                 | a=1
          -p 80 -v /PORT=81              | log:verbose=true server:port=81
          -P 80 --a=1 --A=2              | a=2
          """)
  void arguments(String line, String expected) {
    rig.arguments.addAll(List.of(line.split(" ", -1)));
    rig.start("switch=-p=server:port,switch=--port=server:port,switch=-v=log:verbose");
    assertThat(listed(Listing.ALL)).isEqualTo(expected);
  }

  @Test
  void theBuilderTakesArgumentsAboveItsSources() {
    ConfigBuilder builder = ConfigBuilder.empty().arguments("--a=2").map(Map.of("a", "1"));
    try (LoadedConfig config = builder.build()) {
      assertThat(config.get("a")).isEqualTo("2");
    }
  }

  @Test
  void whatBelongsToTheSystemIsLeftOut() {
    rig.variables.putAll(
        Map.of(
            "PATH",
            "/bin",
            "REDIS_PORT",
            "tcp://10.0.0.1:6379",
            "REDIS_PORT_6379_TCP_ADDR",
            "10.0.0.1",
            "REDIS_SERVICE_HOST",
            "10.0.0.1",
            "DB_PORT",
            "5432",
            "LAMINA_VERBOSE",
            "false",
            "LAMINA__ETCD__USER",
            "u",
            "SQLCONNSTR_Sales",
            "s",
            "A__".repeat(70) + "B",
            "too deep"));
    rig.properties.putAll(
        Map.of(
            "java.io.tmpdir",
            "/t",
            "user.name",
            "me",
            "file.encoding",
            "x",
            "file.upload.dir",
            "/u",
            "lamina.strict",
            "false"));
    rig.start("");
    assertThat(listed(Listing.ALL))
        .isEqualTo("ConnectionStrings:Sales=s db_port=5432 file:upload:dir=/u lamina:etcd:user=u");
  }

  @Test
  void aPrefixFiltersAndIsRemoved() {
    rig.variables.putAll(Map.of("Acme__Shop__Zone", "b", "acme:shop:PATH", "p", "OTHER", "x"));
    rig.start("envPrefix=ACME__SHOP__");
    assertThat(listed(rig.engine.listing())).isEqualTo("Zone=b path=p");
  }

  @Test
  void listingsShowTheProcesssKeysOnlyIfTheAppSeemsToUseThem() {
    rig.write("appsettings.yaml", "mail: {host: h}");
    rig.variables.putAll(Map.of("STRAY", "1", "A__B", "2", "BOUND", "3"));
    rig.properties.putAll(Map.of("mail.port", "4", "other.lib", "5"));
    Config config = rig.start("");
    var bound = config.live("bound", int.class);
    assertThat(listed(rig.engine.listing())).isEqualTo("a:b=2 bound=3 mail:host=h mail:port=4");
    assertThat(config.children()).containsExactly("mail", "a", "bound");
    assertThat(config.get("stray", int.class) + bound.get()).isEqualTo(4);
  }

  @Test
  void theArgumentBeatsThePropertyWhichBeatsTheVariable() {
    Options options =
        new OptionsReader()
            .agentArgument("environment=A,mask=a,b,mask=c,,d=e,source=etcd://h:1,h:2/x")
            .read(
                Map.of("lamina.environment", "B", "lamina.envPrefix", "P_"),
                Map.of(
                    "LAMINA_ENV_PREFIX",
                    "V_",
                    "LAMINA_SWITCH_10",
                    "-c=c",
                    "LAMINA_SWITCH_9",
                    "-b=b",
                    "LAMINA_SWITCH",
                    "-a=a",
                    "LAMINA_SOURCE_1",
                    "no"));
    assertThat(options.faults()).isEmpty();
    assertThat(options.text(Option.ENVIRONMENT)).isEqualTo("A");
    assertThat(options.text(Option.ENV_PREFIX)).isEqualTo("P_");
    assertThat(options.all(Option.MASK)).containsExactly("a,b", "c,d=e");
    assertThat(options.all(Option.SOURCE)).containsExactly("etcd://h:1,h:2/x");
    assertThat(options.all(Option.SWITCH)).containsExactly("-a=a", "-b=b", "-c=c");
  }

  @Test
  void anUnknownOptionIsAnErrorInTheArgumentAndAWarningElsewhere() {
    assertThatThrownBy(() -> rig.start("enviroment=QA,debounce=5,jmx=on"))
        .hasMessageContainingAll(
            "enviroment: is not an option; did you mean environment?",
            "\"5\" has no unit",
            "write auto or eager or off");
    rig.variables.put("LAMINA_ENVIROMENT", "QA");
    rig.start("");
    assertThat(rig.warnings)
        .containsExactly(
            "variable LAMINA_ENVIROMENT: warning: is not an option; did you mean environment?");
  }
}
