package dev.lamina.integrations.spring.code;

import dev.lamina.runtime.internal.scan.ClassScan;
import java.lang.ref.SoftReference;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import net.bytebuddy.jar.asm.Opcodes;
import org.jspecify.annotations.Nullable;

/** What a method of a loaded class does, together with the methods of its own that it calls. */
final class Effects {
  private static final Pattern CHECK =
      Pattern.compile(
          "org/springframework/util/Assert|kotlin/jvm/internal/Intrinsics|java/lang/\\w+Exception");

  /** The classes whose methods change nothing but the objects that they are given. */
  private static final Pattern HARMLESS =
      Pattern.compile(
          "org/springframework/util/StringUtils|\\[.*|javax/crypto/spec/.*"
              + "|java/lang/(?!System|Runtime$|Thread|Process|Class|Module)[^/]+"
              + "|java/lang/invoke/StringConcatFactory|java/(time|math|text)/.*"
              + "|java/util/(?!Timer|ServiceLoader|ResourceBundle)[^/]+"
              + "|java/util/(regex|function|stream|concurrent/atomic)/.*"
              + "|java/util/concurrent/(TimeUnit|Concurrent|CopyOnWrite|Semaphore|\\w+Queue).*");

  private static final Pattern IMMUTABLE =
      Pattern.compile(
          ".|Ljava/lang/(String|Boolean|Byte|Character|Short|Integer|Long|Float|Double);"
              + "|Ljava/(time/.*|math/.*|util/(Locale|UUID|regex/Pattern)|nio/charset/Charset);");

  /** To log is no effect that would have to be undone. */
  private static final Pattern LOGGER =
      Pattern.compile(
          "L?(org/slf4j/Logger|org/apache/(commons/logging/Log|logging/log4j/Logger)|java/util/logging/Logger);?");

  private static final Pattern ADDS =
      Pattern.compile("(add|put|append|offer|push|merge|compute|register)([A-Z].*)?");

  /**
   * The reference is soft because a class of a parent loader would otherwise keep this class, and
   * through it the app's loader, for good.
   */
  private static final ClassValue<SoftReference<Parsed>> PARSED =
      new ClassValue<>() {
        @Override
        protected SoftReference<Parsed> computeValue(Class<?> type) {
          return new SoftReference<>(Parsed.of(type));
        }
      };

  private record Parsed(@Nullable ClassCode code, Map<Member, Effects> effects) {
    static Parsed of(Class<?> type) {
      byte[] file = ClassScan.classFileOf(type);
      return new Parsed(
          file == null ? null : ClassCode.parse(file, new HashMap<>(), instruction -> true),
          new ConcurrentHashMap<>());
    }
  }

  final Set<Field> reads = new LinkedHashSet<>();
  final Set<Field> writes = new LinkedHashSet<>();

  /** Those of {@link #writes} that hold a plain value, and that it reads before it writes them. */
  final Set<Field> updates = new LinkedHashSet<>();

  /** Whether it adds to an object that has been there before the call. */
  boolean adds;

  /** The writes and calls that may hand the argument to another object or class. */
  final List<Instruction> handOvers = new ArrayList<>();

  @Nullable Field argumentField;

  /** The field whose {@code AtomicInteger} or the like gets the argument unchanged. */
  @Nullable Field atomicField;

  boolean isSelfContained = true;

  /** Whether it takes a part of what a field holds, as a getter that delegates does. */
  boolean looksIntoField;

  private final Class<?> type;
  private final Set<Member> followed = new HashSet<>();
  private final Set<Field> readFirst = new HashSet<>();
  private int assignments;
  private int choices;
  private int nullChecks;
  private boolean actsElsewhere;
  private boolean computes;

  private Effects(Class<?> type, Member method) {
    this.type = type;
    follow(type, method, 0);
  }

  static Effects of(Method method) {
    return of(method.getDeclaringClass(), Member.of(method));
  }

  static Effects of(Class<?> type, Member method) {
    return parsed(type).effects().computeIfAbsent(method, any -> new Effects(type, method));
  }

  private static Parsed parsed(Class<?> type) {
    Parsed parsed = PARSED.get(type).get();
    if (parsed == null) {
      PARSED.remove(type);
      return Parsed.of(type);
    }
    return parsed;
  }

  boolean onlyAssigns() {
    return argumentField != null
        && isSelfContained
        && assignments == 1
        && !computes
        && choices <= 0;
  }

  boolean actsElsewhereForSomeValues() {
    return actsElsewhere && choices + nullChecks > 0;
  }

  /** Follows a method whose parameter at this index is the argument; -1 if none is. */
  private void follow(Class<?> start, Member called, int argument) {
    MethodCode method = null;
    for (Class<?> each = start; each != null && method == null; each = each.getSuperclass()) {
      ClassCode code = parsed(each).code();
      if (code == null) {
        break;
      }
      method = code.methodLike(called);
    }
    if (method == null || method.is(Opcodes.ACC_ABSTRACT | Opcodes.ACC_NATIVE)) {
      isSelfContained = false;
    } else if (followed.add(method.member)) {
      isSelfContained &= !method.putsThisInArray;
      choices += method.choices;
      nullChecks += method.nullChecks;
      for (Instruction instruction : method.instructions) {
        if (LOGGER
            .matcher(
                instruction.isCall()
                    ? instruction.target().type()
                    : instruction.target().descriptor())
            .matches()) {
          continue;
        }
        int index = instruction.values().indexOf(new Origin.Parameter(argument));
        looksIntoField |=
            instruction.receiver() instanceof Origin.Part && !instruction.target().isInJdk();
        isSelfContained &= !instruction.values().contains(Origin.Plain.THIS);
        switch (instruction.kind()) {
          case READ -> read(instruction);
          case WRITE -> write(instruction, index == 0);
          case VIRTUAL_CALL, EXACT_CALL -> call(instruction, index);
        }
      }
    }
  }

  private void read(Instruction instruction) {
    Field field = fieldOf(instruction);
    if (field != null && instruction.isOnThis()) {
      reads.add(field);
    }
    if (field != null
        && writes.contains(field)
        && !readFirst.contains(field)
        && ownClassOf(instruction) != null) {
      // It gets what it has just put there.
      return;
    } else if (field != null) {
      readFirst.add(field);
    }
    isSelfContained &=
        field != null
            && instruction.isStatic()
            && Modifier.isFinal(field.getModifiers())
            && (field.isEnumConstant()
                || IMMUTABLE.matcher(instruction.target().descriptor()).matches());
  }

  private void write(Instruction instruction, boolean isArgument) {
    assignments++;
    Field field = fieldOf(instruction);
    if (field == null || ownClassOf(instruction) == null || instruction.counts()) {
      leave(instruction);
    } else {
      writes.add(field);
      if (readFirst.contains(field)
          && IMMUTABLE.matcher(instruction.target().descriptor()).matches()) {
        updates.add(field);
      }
      if (isArgument && argumentField == null) {
        argumentField = field;
      }
    }
  }

  private void call(Instruction instruction, int argument) {
    Member target = instruction.target();
    Class<?> own = ownClassOf(instruction);
    if (own != null) {
      follow(instruction.kind() == Instruction.Kind.VIRTUAL_CALL ? type : own, target, argument);
    } else if (CHECK.matcher(target.type()).matches()) {
      // The comparison in Assert.isTrue(x > 0) decides nothing about the assignment.
      choices -= target.descriptor().startsWith("(Z") ? 1 : 0;
    } else {
      computes = true;
      adds |= addsToOlderObject(instruction);
      Member atomic = instruction.atomicField();
      if (atomic != null && argument == 0) {
        atomicField = atomic.fieldIn(type);
      }
      // A static method without a result is there for its effect, as Locale.setDefault is.
      if (!HARMLESS.matcher(target.type()).matches()
          || (instruction.isStatic() && target.descriptor().endsWith(")V"))) {
        leave(instruction);
      }
    }
  }

  private boolean addsToOlderObject(Instruction call) {
    List<Origin> values = call.values();
    if (!ADDS.matcher(call.target().name()).matches()
        || values.isEmpty()
        || IMMUTABLE.matcher("L" + call.target().type() + ";").matches()
        // This replaces one entry, and the next call replaces it again.
        || (call.target().name().equals("put") && values.get(0) == Origin.Plain.CONSTANT)) {
      return false;
    }
    Origin object = call.isStatic() ? values.get(0) : call.receiver();
    while (object instanceof Origin.Part part && part.whole() != Origin.Plain.THIS) {
      object = part.whole();
    }
    if (object instanceof Origin.Part part) {
      return !part.isField() || isOlder(part.member());
    }
    return object instanceof Origin.StaticField field && isOlder(field.field());
  }

  private boolean isOlder(Member field) {
    return readFirst.stream().anyMatch(one -> one.getName().equals(field.name()));
  }

  private void leave(Instruction instruction) {
    isSelfContained = false;
    actsElsewhere |= !instruction.counts();
    if (instruction.values().size() == 1
        && instruction.values().get(0) != Origin.Plain.CONSTANT
        && !instruction.counts()
        && instruction.receiver() != Origin.Plain.NEW_OBJECT) {
      handOvers.add(instruction);
    }
  }

  private @Nullable Field fieldOf(Instruction instruction) {
    Class<?> owner = instruction.target().typeSeenFrom(type);
    return owner == null ? null : instruction.target().fieldIn(owner);
  }

  /**
   * Returns the class that an instruction names, if the instruction is on {@code this} or on a
   * static of its own.
   */
  private @Nullable Class<?> ownClassOf(Instruction instruction) {
    Class<?> named =
        instruction.isOnThis() || instruction.isStatic()
            ? instruction.target().typeSeenFrom(type)
            : null;
    return named != null && named.isAssignableFrom(type) ? named : null;
  }
}
