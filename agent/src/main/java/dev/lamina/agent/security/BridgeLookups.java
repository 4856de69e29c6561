package dev.lamina.agent.security;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.lamina.boot.Bridge;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.scan.ClassScan;
import dev.lamina.runtime.internal.text.Fault;
import dev.lamina.runtime.internal.watch.StackTraces;
import java.io.IOException;
import java.io.InputStream;
import java.lang.instrument.Instrumentation;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.ClassWriter;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import org.jspecify.annotations.Nullable;

/**
 * Turns {@code Class.forName(BRIDGE, true, ClassLoader.getSystemClassLoader())} into {@code
 * Class.forName(BRIDGE)}, which needs no permission, and sees to it that the loader has a bridge.
 */
final class BridgeLookups extends ClassVisitor {
  private static final String BRIDGE = "dev.lamina.boot.Bridge";

  private BridgeLookups(ClassWriter writer) {
    super(Opcodes.ASM9, writer);
  }

  /** Returns null for a class that needs no change. */
  static byte @Nullable [] redirect(
      byte[] classFile, String name, ClassLoader loader, Engine engine, Instrumentation jvm) {
    if (!new String(classFile, ISO_8859_1).contains(BRIDGE)) {
      return null;
    }
    return Privileges.<byte @Nullable []>get(
        () -> {
          try {
            return loader == Bridge.class.getClassLoader() ? null : rewrite(classFile, loader, jvm);
          } catch (Throwable e) {
            // The JVM would take an exception as "no change", and say nothing.
            String message =
                "can't reach the agent under the security manager; grant it RuntimePermission"
                    + " \"getClassLoader\", and please report ";
            engine.report(
                Fault.error(name.replace('/', '.'), "", message + StackTraces.describe(e)));
            return null;
          }
        });
  }

  private static byte[] rewrite(byte[] classFile, ClassLoader loader, Instrumentation jvm)
      throws ReflectiveOperationException, IOException {
    Class<?> bridge = bridgeOf(loader, jvm);
    // The field that a class reads is set before that class is woven, and so before this runs.
    for (Field field : bridge == Bridge.class ? new Field[0] : Bridge.class.getFields()) {
      bridge.getField(field.getName()).set(null, field.get(null));
    }
    ClassReader reader = ClassScan.reader(classFile);
    ClassWriter writer = new ClassWriter(reader, 0);
    reader.accept(new BridgeLookups(writer), 0);
    return writer.toByteArray();
  }

  /** A loader that doesn't delegate to the system's, as in JBoss Modules and OSGi, gets a copy. */
  private static Class<?> bridgeOf(ClassLoader loader, Instrumentation jvm)
      throws ReflectiveOperationException, IOException {
    try {
      return Class.forName(BRIDGE, false, loader);
    } catch (ClassNotFoundException unseen) {
      Map<String, Set<Module>> opens = Map.of("java.lang", Set.of(BridgeLookups.class.getModule()));
      jvm.redefineModule(Object.class.getModule(), Set.of(), Map.of(), opens, Set.of(), Map.of());
      Method define =
          ClassLoader.class.getDeclaredMethod(
              "defineClass", String.class, byte[].class, int.class, int.class);
      define.setAccessible(true);
      try (InputStream in = Bridge.class.getResourceAsStream("Bridge.class")) {
        byte[] bytes = Objects.requireNonNull(in).readAllBytes();
        return (Class<?>) define.invoke(loader, BRIDGE, bytes, 0, bytes.length);
      } catch (InvocationTargetException anotherThreadWasFirst) {
        return Class.forName(BRIDGE, false, loader);
      }
    }
  }

  @Override
  public MethodVisitor visitMethod(
      int access, String name, String descriptor, String signature, String[] exceptions) {
    return new MethodVisitor(
        api, super.visitMethod(access, name, descriptor, signature, exceptions)) {
      private boolean hasName;
      private boolean awaitsForName;

      @Override
      public void visitLdcInsn(Object value) {
        hasName = BRIDGE.equals(value);
        super.visitLdcInsn(value);
      }

      @Override
      public void visitMethodInsn(
          int opcode, String owner, String method, String type, boolean isInterface) {
        if (awaitsForName && method.equals("forName")) {
          super.visitInsn(Opcodes.POP2);
          super.visitMethodInsn(
              opcode, owner, method, "(Ljava/lang/String;)Ljava/lang/Class;", false);
        } else if (hasName && method.equals("getSystemClassLoader")) {
          super.visitInsn(Opcodes.ACONST_NULL);
        } else {
          super.visitMethodInsn(opcode, owner, method, type, isInterface);
        }
        awaitsForName = hasName && method.equals("getSystemClassLoader");
        hasName = false;
      }
    };
  }
}
