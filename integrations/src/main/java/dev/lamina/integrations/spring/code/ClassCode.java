package dev.lamina.integrations.spring.code;

import dev.lamina.runtime.internal.scan.ClassScan;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import net.bytebuddy.jar.asm.AnnotationVisitor;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.FieldVisitor;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.Type;
import org.jspecify.annotations.Nullable;

/**
 * What is kept of one class file.
 *
 * @param parents the superclass, if it has one, and then the interfaces
 * @param methods a method is also there under the descriptors of its bridges
 */
record ClassCode(
    String name,
    List<String> parents,
    List<String> annotations,
    Set<String> fields,
    Map<Member, MethodCode> methods) {

  /**
   * Parses a class file, or returns null if it is broken.
   *
   * @param members the members seen so far, so that equal ones are kept once
   */
  static @Nullable ClassCode parse(
      byte[] classFile, Map<Member, Member> members, Predicate<Instruction> isKept) {
    try {
      ClassReader reader = ClassScan.reader(classFile);
      List<String> parents = new ArrayList<>(List.of(reader.getInterfaces()));
      if (reader.getSuperName() != null) {
        parents.add(0, reader.getSuperName());
      }
      ClassCode code =
          new ClassCode(
              reader.getClassName(),
              List.copyOf(parents),
              new ArrayList<>(),
              new HashSet<>(),
              new HashMap<>());
      UnaryOperator<Member> shared = member -> members.computeIfAbsent(member, same -> same);
      reader.accept(code.filler(shared, isKept), ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
      List.copyOf(code.methods.values()).forEach(code::dissolveIfBridge);
      return code;
    } catch (RuntimeException e) {
      return null;
    }
  }

  @Nullable MethodCode methodLike(Member method) {
    return methods.get(method.in(name));
  }

  private ClassVisitor filler(UnaryOperator<Member> shared, Predicate<Instruction> isKept) {
    return new ClassVisitor(Opcodes.ASM9) {
      @Override
      public @Nullable AnnotationVisitor visitAnnotation(String descriptor, boolean visible) {
        annotations.add(Type.getType(descriptor).getInternalName().intern());
        return null;
      }

      @Override
      public @Nullable FieldVisitor visitField(
          int access, String field, String descriptor, String signature, Object constant) {
        fields.add(field);
        return null;
      }

      @Override
      public MethodVisitor visitMethod(
          int access, String method, String descriptor, String signature, String[] exceptions) {
        MethodCode code =
            new MethodCode(shared.apply(new Member(name, method, descriptor)), access);
        methods.put(code.member, code);
        return new MethodParser(
            code, shared, code.is(Opcodes.ACC_BRIDGE) ? instruction -> true : isKept);
      }
    };
  }

  /** Makes a bridge another name of its method, which so gets its callers and what it overrides. */
  private void dissolveIfBridge(MethodCode bridge) {
    if (!bridge.is(Opcodes.ACC_BRIDGE) || bridge.instructions.size() != 1) {
      return;
    }
    MethodCode target = methodLike(bridge.instructions.get(0).target());
    if (target == bridge) {
      // It only makes an inherited method public.
      methods.remove(bridge.member);
    } else if (target != null && target.name().equals(bridge.name())) {
      target.descriptors =
          Stream.concat(target.descriptors.stream(), bridge.descriptors.stream()).toList();
      methods.put(bridge.member, target);
    }
  }
}
