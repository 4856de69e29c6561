package dev.lamina.integrations.spring.beans;

import dev.lamina.integrations.spring.context.SpringNames;
import dev.lamina.integrations.spring.slots.HikariSlot;
import dev.lamina.integrations.spring.slots.Slot;
import dev.lamina.integrations.spring.slots.TomcatSlot;
import dev.lamina.runtime.internal.keys.Key;
import java.lang.reflect.Method;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.ReflectionUtils;

/** The few settings of HikariCP and Tomcat that are written, though their beans are left alone. */
final class ServerSettings {
  private ServerSettings() {}

  /** The classes of their slots load only where the app has those libraries. */
  static PropertyInjection withSlot(
      PropertyInjection found, ConfigurableApplicationContext context) {
    Object bean = found.bean().bean.object;
    String key = PropertyInjection.textOf(found.key());
    BeanProperty property = found.property();
    if (bean == null || found.slot() != null) {
      return found;
    } else if (BeanObject.isHikari(bean)) {
      Slot slot =
          HikariSlot.of(
              bean, SpringNames.dashed(property.name()), property.getter(), property.setter());
      return slot == null ? found : with(found, found.name(), slot, null);
    }
    boolean isThreads = Key.of(key).equals(Key.of("server.tomcat.threads.max"));
    // Boot 4 has moved the classes of its web servers, so these are reached by their methods'
    // names.
    Object tomcat =
        (isThreads || Key.of(key).equals(Key.of("server.tomcat.max-connections")))
                && bean.getClass().getName().startsWith("org.springframework.")
            ? get(get(context, "getWebServer"), "getTomcat")
            : null;
    if (tomcat == null || !BeanObject.isA(tomcat, "org.apache.catalina.startup.Tomcat")) {
      return found;
    }
    Slot slot = TomcatSlot.of(tomcat, isThreads);
    String why =
        slot == null
            ? "Tomcat runs on virtual threads, or on an executor that is not its own"
            : null;
    return with(found, isThreads ? "Tomcat's maxThreads" : "Tomcat's maxConnections", slot, why);
  }

  private static PropertyInjection with(
      PropertyInjection found, String name, @Nullable Slot slot, @Nullable String why) {
    return new PropertyInjection(
        found.bean(),
        found.key(),
        name,
        found.type(),
        found.property(),
        List.of(),
        slot,
        why,
        null);
  }

  private static @Nullable Object get(@Nullable Object owner, String getter) {
    Method method = owner == null ? null : ReflectionUtils.findMethod(owner.getClass(), getter);
    return method == null ? null : ReflectionUtils.invokeMethod(method, owner);
  }
}
