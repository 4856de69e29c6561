package dev.lamina.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lamina.ByteSize;
import dev.lamina.ConfigException;
import dev.lamina.Default;
import dev.lamina.Live;
import dev.lamina.Problem;
import dev.lamina.Setting;
import jakarta.validation.Validation;
import jakarta.validation.Validator;
import jakarta.validation.constraints.AssertFalse;
import jakarta.validation.constraints.AssertTrue;
import jakarta.validation.constraints.DecimalMax;
import jakarta.validation.constraints.DecimalMin;
import jakarta.validation.constraints.Digits;
import jakarta.validation.constraints.Email;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.Negative;
import jakarta.validation.constraints.NegativeOrZero;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotEmpty;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Null;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Positive;
import jakarta.validation.constraints.PositiveOrZero;
import jakarta.validation.constraints.Size;
import java.lang.reflect.Field;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class ConstraintsTest {
  private static final Validator HIBERNATE =
      Validation.buildDefaultValidatorFactory().getValidator();

  static class Everything {
    @Min(-1)
    @Max(3)
    @Positive
    @NegativeOrZero
    @Digits(integer = 1, fraction = 0)
    @NotNull
    Long whole;

    @Min(0)
    @Max(2)
    @PositiveOrZero
    @Negative
    @DecimalMin(value = "0.1", inclusive = false)
    @DecimalMax("2.5")
    @Digits(integer = 1, fraction = 1)
    Double fraction;

    @Min(0)
    @Max(2)
    @Positive
    @NegativeOrZero
    @DecimalMin("0.1")
    @DecimalMax(value = "2.5", inclusive = false)
    @Digits(integer = 2, fraction = 1)
    Float single;

    @Min(1)
    @DecimalMax("10.10")
    @Digits(integer = 2, fraction = 1)
    @Negative
    @Null
    BigDecimal exact;

    @Max(10)
    @DecimalMin(value = "-1", inclusive = false)
    @PositiveOrZero
    BigInteger big;

    @Min(1)
    @DecimalMax("5")
    @Digits(integer = 1, fraction = 1)
    @Positive
    String numeral;

    @NotBlank
    @NotEmpty
    @Size(min = 2, max = 3)
    @Pattern(regexp = "[a-b]*", flags = Pattern.Flag.CASE_INSENSITIVE)
    String text;

    @Size(min = 1, max = 2)
    @NotEmpty
    List<String> items = List.of();

    List<@Size(max = 1) @NotBlank String> tags = List.of();

    @AssertTrue @AssertFalse Boolean flag;

    // Without @Digits, for which Hibernate Validator throws on infinity.
    @Min(0)
    @Max(2)
    @Positive
    @NegativeOrZero
    @DecimalMin("0.1")
    @DecimalMax("2.5")
    Double endless;
  }

  @Provide
  Arbitrary<Map<String, String>> values() {
    Arbitrary<String> edges =
        Arbitraries.of("0", "-0.0", "0.1", "2.5", "2.50", "10.10", "1", "2", "1e1", "0.10");
    Arbitrary<String> decimals =
        Arbitraries.oneOf(
            edges,
            Arbitraries.integers()
                .between(-150, 1200)
                .map(n -> BigDecimal.valueOf(n, 2).toString()));
    Arbitrary<String> floating =
        Arbitraries.oneOf(decimals, Arbitraries.of("Infinity", "-Infinity"));
    Arbitrary<String> wholes = Arbitraries.integers().between(-3, 12).map(Object::toString);
    Arbitrary<String> texts = Arbitraries.strings().withChars("aB1, \t\u2003\u0001").ofMaxLength(5);
    Map<String, Arbitrary<String>> byField = new HashMap<>();
    List.of("whole", "big").forEach(field -> byField.put(field, wholes));
    List.of("fraction", "single", "exact").forEach(field -> byField.put(field, decimals));
    List.of("text", "items", "tags").forEach(field -> byField.put(field, texts));
    byField.put("numeral", Arbitraries.oneOf(decimals, texts));
    byField.put("endless", floating);
    byField.put("flag", Arbitraries.of("true", "false"));
    return Arbitraries.of(new TreeSet<>(byField.keySet()))
        .flatMap(field -> byField.get(field).map(value -> Map.of(field, value)));
  }

  @Property(tries = 2000, seed = "21")
  void verdictsAreThoseOfHibernateValidator(@ForAll("values") Map<String, String> values)
      throws Exception {
    LoadedConfig config = ConfigBuilder.of(values);
    Everything plain = new Everything();
    for (String name : values.keySet()) {
      Field field = Everything.class.getDeclaredField(name);
      field.set(
          plain,
          field.getType() == List.class
              ? List.of(config.get(name, String[].class))
              : config.get(name, field.getType()));
    }
    Set<String> theirs = new TreeSet<>();
    HIBERNATE
        .validate(plain)
        .forEach(
            violation ->
                theirs.add(
                    violation.getPropertyPath().iterator().next().getName()
                        + " @"
                        + violation
                            .getConstraintDescriptor()
                            .getAnnotation()
                            .annotationType()
                            .getSimpleName()));

    Set<String> ours = new TreeSet<>();
    try {
      config.bind("", new Everything());
    } catch (ConfigException e) {
      for (Problem problem : e.problems()) {
        ours.add(
            problem.key() + " " + problem.message().replaceFirst("(?s).* breaks (@\\w+);.*", "$1"));
      }
    }

    assertThat(ours).as("%s", values).isEqualTo(theirs);
  }

  record Inner(
      @javax.validation.constraints.Min(1) int size,
      @Max(value = 5, message = "five is plenty") Optional<Integer> cap) {}

  record Outer(Map<String, Inner> pools, @Min(value = 9, groups = Outer.class) int ungrouped) {}

  @Test
  void constraintsAreCheckedAtAnyDepthWithoutValid() {
    assertThatThrownBy(
            () -> Rig.of("pools:\n  a: {size: 0, cap: 6}\nungrouped: 1").get("", Outer.class))
        .hasMessage(
            """
            reader.yaml:2: pools:a:size: "0" breaks @Min; it must be at least 1
            reader.yaml:2: pools:a:cap: "6" breaks @Max; five is plenty\
            """);
  }

  record Mail(@Email @Size(max = 50) String from, List<@Email String> copies) {}

  @Test
  void otherConstraintsGoToTheAppsProvider() {
    Map<String, String> values =
        new HashMap<>(Map.of("from", "nobody", "copies", "a@example.com,b"));
    assertThatThrownBy(() -> ConfigBuilder.of(values).get("", Mail.class))
        .hasMessageContaining("from: breaks @Email")
        .hasMessageContaining("copies: breaks @Email");
    assertThat(ConfigBuilder.of(Map.of("from", "a@example.com")).get("", Mail.class).copies())
        .isEmpty();
  }

  record Amounts(
      @Positive @Default("1ns") Duration pause,
      @PositiveOrZero @Default("0") Duration delay,
      @Negative Optional<Duration> skew,
      @Positive @Default("1") ByteSize buffer) {}

  static class Followed {
    @Setting("size")
    Live<@Min(1) Integer> size;

    @Setting("tags")
    Live<@Size(max = 1) List<@NotBlank String>> tags;
  }

  @Test
  void constraintsCountInsideALive() {
    try (LoadedConfig config = Rig.of("{size: 0, tags: [' ', abc]}")) {
      assertThatThrownBy(() -> config.inject(new Followed()))
          .hasMessageContainingAll("size: \"0\" breaks @Min", "tags:0: \" \" breaks @NotBlank")
          .hasMessageNotContaining("abc");
    }
  }

  @Test
  void durationsAndSizesHaveASign() {
    try (LoadedConfig config =
        Rig.of("{good: {skew: PT-1S}, bad: {pause: 0s, delay: PT-1S, skew: 0, buffer: 0KiB}}")) {
      assertThat(config.get("good", Amounts.class).buffer().bytes()).isOne();
      assertThatThrownBy(() -> config.get("bad", Amounts.class))
          .hasMessageContainingAll(
              "\"0s\" breaks @Positive; it must be above 0",
              "\"PT-1S\" breaks @PositiveOrZero",
              "\"0\" breaks @Negative",
              "\"0KiB\" breaks @Positive");
    }
  }
}
