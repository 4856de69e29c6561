package dev.lamina.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lamina.Config;
import dev.lamina.Lamina;
import dev.lamina.Live;
import dev.lamina.Setting;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class InjectTest {
  static class Base {
    @Setting("name")
    String name;
  }

  @SuppressWarnings("FieldCanBeStatic")
  static class Service extends Base {
    @Setting("retries")
    private int retries = 0;

    @Setting("timeout")
    final Duration timeout = Duration.ofSeconds(1);

    @Setting("proxy")
    Optional<String> proxy;

    @Setting("limit")
    Live<Integer> limit;

    @Setting("port")
    int port;

    @Setting("region")
    static String region = "eu";
  }

  @Test
  void fillsInstanceFieldsByTheAgentsRules() {
    Config config =
        ConfigBuilder.of(Map.of("name", "shop", "timeout", "5s", "limit", 7, "port", 80));
    Service service = config.inject(new Service());
    assertThat(service.name).isEqualTo("shop");
    assertThat(service.retries).isZero();
    assertThat(service.timeout).hasSeconds(5);
    assertThat(service.proxy).isEmpty();
    config.overrides().set("limit", "8");
    assertThat(service.limit.get()).isEqualTo(8);
  }

  @Test
  void aFieldThatNothingAssignsIsRequiredAndNothingIsWrittenThen() {
    Service service = new Service();
    assertThatThrownBy(() -> ConfigBuilder.of(Map.of("name", "shop", "limit", 7)).inject(service))
        .hasMessageStartingWith(Service.class.getName() + "#port: port: is required but not set");
    assertThat(service.name).isNull();
  }

  @Test
  void fillsStaticFields() {
    ConfigBuilder.of(Map.of("region", "us")).inject(Service.class);
    assertThat(Service.region).isEqualTo("us");
  }

  static class Constant {
    @Setting("size")
    static final int SIZE = 3;
  }

  @Test
  void aConstantIsAnError() {
    assertThatThrownBy(() -> ConfigBuilder.of(Map.of()).inject(Constant.class))
        .hasMessageContaining("SIZE is a compile-time constant");
  }

  @Test
  void withoutTheAgentConfigSaysHowToAddIt() {
    assertThatThrownBy(Lamina::config).hasMessageContaining("-javaagent:lamina.jar");
  }

  static class Generic<T> {
    @Setting("n")
    T value;
  }

  @Test
  void aTypeVariableIsAnError() {
    assertThatThrownBy(() -> ConfigBuilder.of(Map.of("n", 1)).inject(new Generic<Integer>() {}))
        .hasMessageContaining("has a type variable");
  }
}
