package dev.lamina.agent.weave;

import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.lang.invoke.MethodType;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Computes the default {@code serialVersionUID} that a class had before weaving, by section 4.6 of
 * the Java Object Serialization Specification.
 */
final class SerialVersion {
  private static final int CLASS_FLAGS =
      Modifier.PUBLIC | Modifier.FINAL | Modifier.INTERFACE | Modifier.ABSTRACT;

  private final DataOutputStream out;

  private SerialVersion(DataOutputStream out) {
    this.out = out;
  }

  static long of(Class<?> type, List<Description> settings) {
    try {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      new SerialVersion(new DataOutputStream(bytes)).describe(type, settings);
      byte[] hash = MessageDigest.getInstance("SHA-1").digest(bytes.toByteArray());
      return ByteBuffer.wrap(hash).order(ByteOrder.LITTLE_ENDIAN).getLong();
    } catch (IOException | NoSuchAlgorithmException | LinkageError e) {
      // Serialization needs the same digest and the same members, so it can't use this class.
      return 0;
    }
  }

  private void describe(Class<?> type, List<Description> settings) throws IOException {
    out.writeUTF(type.getName());
    out.writeInt(type.getModifiers() & CLASS_FLAGS);
    for (String name : Arrays.stream(type.getInterfaces()).map(Class::getName).sorted().toList()) {
      out.writeUTF(name);
    }
    Field[] fields = type.getDeclaredFields();
    Arrays.sort(fields, Comparator.comparing(Field::getName));
    for (Field field : fields) {
      int flags = field.getModifiers() & Modifier.fieldModifiers();
      if (settings.stream()
          .anyMatch(
              one -> one.field().equals(field.getName()) && one.is(Description.MADE_VOLATILE))) {
        flags &= ~Modifier.VOLATILE;
      }
      if (!Modifier.isPrivate(flags) || (flags & (Modifier.STATIC | Modifier.TRANSIENT)) == 0) {
        member(field.getName(), flags, field.getType().descriptorString());
      }
    }
    if (!settings.get(0).is(Description.ADDED_INITIALIZER)) {
      member("<clinit>", Modifier.STATIC, "()V");
    }
    executables(type.getDeclaredConstructors());
    executables(type.getDeclaredMethods());
  }

  private void executables(Executable[] all) throws IOException {
    Arrays.sort(
        all, Comparator.comparing(Executable::getName).thenComparing(SerialVersion::descriptor));
    for (Executable one : all) {
      int flags = one.getModifiers() & Modifier.methodModifiers();
      if (!Modifier.isPrivate(flags)) {
        member(
            one instanceof Method ? one.getName() : "<init>",
            flags,
            descriptor(one).replace('/', '.'));
      }
    }
  }

  private static String descriptor(Executable one) {
    Class<?> result = one instanceof Method method ? method.getReturnType() : void.class;
    return MethodType.methodType(result, one.getParameterTypes()).toMethodDescriptorString();
  }

  private void member(String name, int flags, String descriptor) throws IOException {
    out.writeUTF(name);
    out.writeInt(flags);
    out.writeUTF(descriptor);
  }
}
