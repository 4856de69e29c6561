package dev.lamina.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lamina.Config;
import dev.lamina.runtime.internal.scan.ClassScan;
import dev.lamina.runtime.internal.scan.ScannedField;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KotlinBindingTest {
  private static final String SOURCE =
      """
      import dev.lamina.*
      import jakarta.validation.constraints.Min
      import kotlin.time.Duration
      import kotlinx.serialization.Serializable
      data class Site(val host: String, @Min(1) val port: Int = 80, val url: String = "$host:$port") {
        constructor(port: Int) : this("secondary", port)
      }
      data class Every(val host: String = "here", val port: Int = 80) { init { require(port < 100) { "too high" } } }
      data class Loose(@Name("alias") val name: String?, val tags: List<String>, val every: Every, val spare: Every?)
      data class Body(val host: String) { var port = 80; override fun toString() = "$host $port" }
      data class Vars(var size: Int = 1, var twice: Int = size * 2)
      data class Owner(val name: String = "n", val vars: Vars = Vars(5, 7))
      data class Box<T>(val item: T)
      data class Boxes(val box: Box<Int>, val sites: List<Site> = listOf())
      @JvmRecord data class Tagged(val id: Int, val tags: List<String> = listOf("new"))
      class Wide(%s) { override fun toString() = "$p0 $p32 $p33" }
      sealed interface Store { data object None : Store; @Name("s3") data class Cloud(val bucket: String = "b") : Store }
      @Serializable data class Pool(val min: Int = 1, val max: Int = 10)
      @Serializable data class Range(val min: Int, val max: Int)
      @JvmInline value class Sku(val n: Int) { init { require(n > 0) { "not positive" } } }
      @JvmInline value class Pin(@Secret val digits: String)
      @JvmInline value class Wrap<T>(val item: T)
      data class Card(val code: Pin, val wrapped: Wrap<Int>? = null)
      @JvmInline value class Main(val sku: Sku)
      data class Retry(@Name("title") val name: String, val pause: Duration = Duration.parse("1s"), val most: Duration? = null)
      data class Item(val sku: Sku, val others: List<Sku>, val main: Main? = null, val count: UInt = 0u)
      class Pauses { var first = Duration.parse("1s"); private var last: Duration? = null; override fun toString() = "$first $last" }
      class Timer {
        @Setting("timeout") private var timeout = Duration.parse("5s")
        override fun toString() = "$timeout $shared"
        companion object { @Setting("shared") var shared = Duration.ZERO }
      }
      class Fields {
        @Setting("a") var zero = 0
        @Setting("b") private var nothing: String? = null
        @Setting("c") lateinit var late: String
        companion object {
          @Setting("d") var off = false
          @Setting("e") private lateinit var hidden: String
        }
      }
      """
          .formatted(
              IntStream.range(0, 34)
                  .mapToObj(i -> "val p" + i + ": Long = " + i)
                  .collect(Collectors.joining(", ")));

  @TempDir static Path folder;
  private static CompiledTypes types;

  @BeforeAll
  static void compile() throws Exception {
    String libraries =
        String.join(
            File.pathSeparator,
            CompiledTypes.pathOf("kotlin.Unit"),
            CompiledTypes.pathOf("kotlinx.serialization.Serializable"),
            CompiledTypes.pathOf("dev.lamina.Name"),
            CompiledTypes.pathOf("jakarta.validation.Valid"));
    types =
        new CompiledTypes(
            folder,
            "java",
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-cp",
            CompiledTypes.CLASS_PATH,
            "org.jetbrains.kotlin.cli.jvm.K2JVMCompiler",
            "-no-stdlib",
            "-no-reflect",
            "-Xplugin="
                + CompiledTypes.pathOf(
                    "org.jetbrains.kotlinx.serialization.compiler.extensions.SerializationPluginOptions"),
            "-jvm-target",
            "17",
            "-cp",
            libraries,
            "-d",
            folder.toString(),
            Files.writeString(folder.resolve("Types.kt"), SOURCE).toString());
  }

  @AfterAll
  static void close() throws Exception {
    types.close();
  }

  @Test
  void thePrimaryConstructorComputesItsDefaults() throws Exception {
    assertThat(types.bind("Site", "{host: h}")).isEqualTo("Site(host=h, port=80, url=h:80)");
    assertThat(types.bind("Every", "{port: 1}")).isEqualTo("Every(host=here, port=1)");
    assertThat(types.bind("Tagged", "{id: 1}")).isEqualTo("Tagged(id=1, tags=[new])");
    assertThat(types.bind("Wide", "{p32: 5}")).isEqualTo("0 5 33");
  }

  @Test
  void missingKeysConstraintsAndInitBlocksRefuse() {
    assertThatThrownBy(() -> types.bind("Site", "{port: 0}"))
        .hasMessageContainingAll("v:host: is required", "breaks @Min");
    assertThatThrownBy(() -> types.bind("Every", "{port: 100}")).hasMessageContaining("too high");
  }

  @Test
  void whatIsNullableEmptyOrAllDefaultsNeedsNoKey() throws Exception {
    assertThat(types.bind("Loose", "{tags: a}"))
        .isEqualTo("Loose(name=null, tags=[a], every=Every(host=here, port=80), spare=null)");
    assertThat(types.bind("Loose", "{alias: x}")).startsWith("Loose(name=x, tags=[],");
  }

  @Test
  void propertiesOfTheBodyAndGenericsBind() throws Exception {
    assertThat(types.bind("Body", "{host: h, port: 1}")).isEqualTo("h 1");
    assertThat(types.bind("Boxes", "{box: {item: '07'}, sites: [{host: h}]}"))
        .isEqualTo("Boxes(box=Box(item=7), sites=[Site(host=h, port=80, url=h:80)])");
  }

  @Test
  void aClassOfVarsIsStillSetLikeAJavaClass() throws Exception {
    assertThat(types.bind("Vars", "{size: 4}")).isEqualTo("Vars(size=4, twice=2)");
    assertThat(types.bind("Owner", "{name: x, vars: {size: 4}}"))
        .isEqualTo("Owner(name=x, vars=Vars(size=4, twice=7))");
  }

  @Test
  void aSealedTypeGivesTheOneInstanceOfAnObject() throws Exception {
    assertThat(types.bind("Store", "{type: s3}")).isEqualTo("Cloud(bucket=b)");
    assertThat((Object) Rig.of("v.type: none").get("v", types.type("Store")))
        .isSameAs(types.type("Store$None").getField("INSTANCE").get(null));
  }

  @Test
  void theConstructorOfKotlinxSerializationIsNotUsed() throws Exception {
    assertThat(types.bind("Pool", "{min: 3, max: 50}")).isEqualTo("Pool(min=3, max=50)");
    assertThat(types.bind("Pool", "{max: 50}")).isEqualTo("Pool(min=1, max=50)");
    assertThat(types.bind("Range", "{min: 3, max: 50}")).isEqualTo("Range(min=3, max=50)");
  }

  @Test
  void aDurationIsWrittenLikeJavas() throws Exception {
    assertThat(types.bind("Retry", "{title: a, most: 2d}"))
        .isEqualTo("Retry(name=a, pause=1s, most=2d)");
    assertThat(types.bind("Retry", "{title: a, pause: 250ms}")).contains("pause=250ms");
    assertThat(types.bind("Pauses", "{first: 9s, last: 1m}")).isEqualTo("9s 1m");
    assertThatThrownBy(() -> types.bind("Retry", "{title: a, pause: 1500}"))
        .hasMessageContaining("has no unit");

    Object timer = types.type("Timer").getConstructor().newInstance();
    Config config = Rig.of("{timeout: 9s, shared: 1h}");
    config.inject(timer);
    config.inject(types.type("Timer"));
    assertThat(timer).hasToString("9s 1h");
  }

  @Test
  void aValueClassIsWrittenLikeWhatItWrapsAndMakesItsOwnChecks() throws Exception {
    assertThat(types.bind("Item", "{sku: 7, others: [1], main: 2, count: 4000000000}"))
        .isEqualTo(
            "Item(sku=Sku(n=7), others=[Sku(n=1)], main=Main(sku=Sku(n=2)), count=4000000000)");
    for (String bad : List.of("{sku: 0}", "{sku: 1, others: [0]}", "{sku: 1, main: 0}")) {
      assertThatThrownBy(() -> types.bind("Item", bad))
          .hasMessageContaining("Sku refused it: not positive");
    }
    assertThatThrownBy(() -> types.bind("Item", "{sku: 1, count: -1}"))
        .hasMessageContaining("UInt");
  }

  @Test
  void aValueClassKeepsItsSecretAndOneOfAnUnknownTypeIsRefused() throws Exception {
    Config config = Rig.of("v.code: MARK");
    assertThat((Object) config.get("v", types.type("Card"))).asString().contains("MARK");
    assertThat(config.explain("v.code").value()).contains("******");
    assertThatThrownBy(() -> types.bind("Card", "{code: MARK, wrapped: 5}"))
        .hasMessageContaining("wrap a concrete one");
  }

  @Test
  void onlyLateinitSettingsAreRequired() throws Exception {
    assertThat(ClassScan.of(types.type("Fields")).settings())
        .hasSize(5)
        .filteredOn(field -> !field.isAssigned())
        .extracting(ScannedField::name)
        .containsExactlyInAnyOrder("late", "hidden");
  }
}
