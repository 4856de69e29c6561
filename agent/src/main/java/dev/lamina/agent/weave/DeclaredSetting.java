package dev.lamina.agent.weave;

import dev.lamina.runtime.internal.bind.SettingField;
import dev.lamina.runtime.internal.bind.Shapes;
import dev.lamina.runtime.internal.bindings.BindingStatus;
import dev.lamina.runtime.internal.readers.KeyCoverage;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import org.jspecify.annotations.Nullable;

/**
 * One setting of a loaded class, with the fields that weaving has added for it.
 *
 * @param index its position among the class's settings, by which woven code names it
 * @param fallback the field that holds the default, if the setting is live
 * @param writeState the field with the bits of {@link WriteState}, if a rule made it live
 */
record DeclaredSetting(
    int index,
    Description description,
    SettingField setting,
    @Nullable Field fallback,
    @Nullable Field writeState) {

  static DeclaredSetting of(Class<?> type, int index, Description described, Shapes shapes)
      throws ReflectiveOperationException {
    String name = described.field();
    boolean isLive = described.is(Description.LIVE);
    return new DeclaredSetting(
        index,
        described,
        new SettingField(
            open(type, name, shapes),
            described.key(),
            described.is(Description.ASSIGNED),
            described.is(Description.ANNOTATED),
            shapes),
        isLive ? open(type, Hooks.DEFAULT + name, shapes) : null,
        isLive && described.is(Description.BY_RULE)
            ? open(type, Hooks.STATE + name, shapes)
            : null);
  }

  static Field open(Class<?> type, String name, Shapes shapes) throws ReflectiveOperationException {
    Field field = type.getDeclaredField(name);
    shapes.open(field, type);
    return field;
  }

  boolean isStatic() {
    return Modifier.isStatic(setting.field().getModifiers());
  }

  boolean isByRule() {
    return description.is(Description.BY_RULE);
  }

  /** Says whether binding it runs code of the app. */
  boolean hasAppType() {
    return description.is(Description.APP_TYPE);
  }

  ClassLoader loader() {
    return setting.field().getDeclaringClass().getClassLoader();
  }

  KeyCoverage coverage() {
    return KeyCoverage.of(setting);
  }

  BindingStatus status(String state) {
    return new BindingStatus(
        setting.name(),
        setting.key().toString(),
        setting.field().getGenericType().getTypeName(),
        fallback != null ? "live" : "once",
        state);
  }
}
