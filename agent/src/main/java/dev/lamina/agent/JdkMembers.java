package dev.lamina.agent;

import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Member;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Opens one closed field or method of the JDK. Its package is opened only to a loader that is made
 * for this and then dropped, so neither the app nor the agent's binder and libraries gain any
 * access.
 */
final class JdkMembers extends ClassLoader {
  private JdkMembers() {
    super(null);
  }

  static <M extends AccessibleObject & Member> M open(M member, Instrumentation jvm)
      throws ReflectiveOperationException, IOException {
    Class<?> owner = member.getDeclaringClass();
    Class<?> opener = new JdkMembers().copyOf(MemberOpener.class);
    Map<String, Set<Module>> opens = Map.of(owner.getPackageName(), Set.of(opener.getModule()));
    jvm.redefineModule(owner.getModule(), Set.of(), Map.of(), opens, Set.of(), Map.of());
    opener.getMethod("open", AccessibleObject.class).invoke(null, member);
    return member;
  }

  private Class<?> copyOf(Class<?> own) throws IOException {
    try (InputStream in = own.getResourceAsStream(own.getSimpleName() + ".classdata")) {
      byte[] bytes = Objects.requireNonNull(in).readAllBytes();
      return defineClass(own.getName(), bytes, 0, bytes.length, own.getProtectionDomain());
    }
  }
}
