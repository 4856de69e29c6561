package dev.lamina.integrations.spring.code;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Field;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.util.Assert;
import org.springframework.util.StringUtils;

@SuppressWarnings({"UnusedMethod", "UnusedVariable"})
class SetterCodeTest {
  static class Parent {
    String inherited;

    void setInherited(String value) {
      inherited = value;
    }
  }

  static class Mail extends Parent {
    static final Duration LONGEST = Duration.ofDays(1);
    static final List<String> SEEN = new ArrayList<>();
    static String shared;
    String text;
    String upper;
    long millis;
    Integer boxed;
    int calls;
    List<String> list;
    Parent other;

    void plain(String value) {
      text = value;
    }

    void wide(long value) {
      millis = value;
    }

    void required(String value) {
      text = Objects.requireNonNull(value, "text");
    }

    void asserted(long value) {
      Assert.isTrue(value > 0, "positive");
      millis = value;
    }

    void thrown(long value) {
      if (value < 0) {
        throw new IllegalArgumentException("negative");
      }
      millis = value;
    }

    Mail fluent(Object value) {
      text = (String) value;
      return this;
    }

    void boxing(int value) {
      boxed = value;
    }

    void delegating(String value) {
      super.setInherited(value);
    }

    void toStatic(String value) {
      shared = value;
    }

    void sometimes(long value) {
      if (value > 0) {
        millis = value;
      }
    }

    void defaulted(String value) {
      text = value == null ? "" : value;
    }

    void derived(String value) {
      derive(value);
      text = value;
    }

    private void derive(String value) {
      upper = StringUtils.capitalize(value).toUpperCase(Locale.ROOT);
    }

    void capped(Duration value) {
      millis = Math.min(value.toMillis(), LONGEST.toMillis()) * 2L;
    }

    void mapped(List<String> value) {
      list = value.stream().map(each -> each.trim()).toList();
    }

    void counted(String value) {
      calls++;
      text = value;
    }

    void reading(String value) {
      text = upper + value;
    }

    void adding(String value) {
      SEEN.add(value);
      text = value;
    }

    void property(String value) {
      System.setProperty("mail", value);
      text = value;
    }

    void locale(Locale value) {
      Locale.setDefault(value);
    }

    void leaking(List<Object> value) {
      value.add(this);
    }

    void foreign(Parent value) {
      value.inherited = "";
    }

    String getText() {
      return text;
    }

    List<String> getWrapped() {
      return Collections.unmodifiableList(list);
    }

    List<String> getLazy() {
      if (list == null) {
        list = new ArrayList<>();
      }
      return list;
    }

    String getInherited() {
      return inherited;
    }

    String getJoined() {
      return text + upper;
    }

    String getDelegated() {
      return other.inherited;
    }

    String getShared() {
      return shared;
    }
  }

  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
      # setter,   writes,     argument,  only assigns, self-contained
      plain,      text,       text,      true,  true
      wide,       millis,     millis,    true,  true
      required,   text,       text,      true,  true
      asserted,   millis,     millis,    true,  true
      thrown,     millis,     millis,    true,  true
      fluent,     text,       text,      true,  true
      boxing,     boxed,      boxed,     true,  true
      delegating, inherited,  inherited, true,  true
      toStatic,   shared,     shared,    true,  true
      sometimes,  millis,     millis,    false, true
      defaulted,  text,       ,          false, true
      derived,    text upper, text,      false, true
      capped,     millis,     ,          false, true
      mapped,     list,       ,          false, true
      counted,    text,       text,      false, false
      reading,    text,       ,          false, false
      adding,     text,       text,      false, false
      property,   text,       text,      false, false
      locale,     '',         ,          false, false
      leaking,    '',         ,          false, false
      foreign,    '',         ,          false, false
      """)
  void tellsWhatASetterDoes(
      String setter, String writes, String argument, boolean onlyAssigns, boolean isSelfContained) {
    List<Field> fields =
        writes.isEmpty()
            ? List.of()
            : Stream.of(writes.split(" ", -1)).map(SetterCodeTest::field).toList();
    assertThat(SetterCode.of(App.method(Mail.class, setter)))
        .isEqualTo(
            new SetterCode(
                fields,
                field(argument),
                onlyAssigns,
                isSelfContained,
                null,
                false,
                setter.equals("adding"),
                List.of()));
  }

  @ParameterizedTest
  @CsvSource({
    "getText,text",
    "getWrapped,list",
    "getLazy,list",
    "getInherited,inherited",
    "getJoined,",
    "getDelegated,",
    "getShared,"
  })
  void findsTheFieldOfAGetter(String getter, String field) {
    assertThat(SetterCode.fieldReturnedBy(App.method(Mail.class, getter))).isEqualTo(field(field));
  }

  @Test
  void knowsNothingWithoutAClassFile() {
    Consumer<String> generated = value -> {};
    assertThat(SetterCode.of(App.method(generated.getClass(), "accept")))
        .isEqualTo(new SetterCode(List.of(), null, false, false, null, false, false, List.of()));
  }

  private static Field field(String name) {
    return name == null ? null : App.field(Mail.class, name);
  }
}
