package dev.lamina.integrations.log4j1;

import dev.lamina.runtime.internal.scan.ClassScan;
import java.lang.reflect.Field;
import java.nio.charset.StandardCharsets;
import java.util.List;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;

/**
 * Tells Log4j 1 from log4j-1.2-api, log4j-over-slf4j and JBoss's bridge, whose classes have the
 * same names. Their levels belong to the framework behind them.
 */
final class Bridges {
  private static final List<String> TARGETS =
      List.of("org/apache/logging/", "org/slf4j/", "org/jboss/");

  private Bridges() {}

  static boolean isOfABridge(byte[] classFile) {
    return namesATarget(new String(classFile, StandardCharsets.ISO_8859_1));
  }

  static boolean isOfABridge(Class<?> category) {
    for (Field field : category.getDeclaredFields()) {
      if (namesATarget(field.getType().getName().replace('.', '/'))) {
        return true;
      }
    }
    return false;
  }

  private static boolean namesATarget(String text) {
    for (String target : TARGETS) {
      if (text.contains(target)) {
        return true;
      }
    }
    return false;
  }

  /** A bridge's root logger names no other framework, but leaves the level to its superclass. */
  static boolean storesLevelItself(byte[] classFile) {
    boolean[] stores = {false};
    MethodVisitor code =
        new MethodVisitor(Opcodes.ASM9) {
          @Override
          public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
            stores[0] |= opcode == Opcodes.PUTFIELD && name.equals("level");
          }
        };
    ClassVisitor methods =
        new ClassVisitor(Opcodes.ASM9) {
          @Override
          public MethodVisitor visitMethod(
              int access, String name, String descriptor, String signature, String[] exceptions) {
            return code;
          }
        };
    ClassScan.reader(classFile).accept(methods, 0);
    return stores[0];
  }
}
