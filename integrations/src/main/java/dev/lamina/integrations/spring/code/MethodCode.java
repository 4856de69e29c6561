package dev.lamina.integrations.spring.code;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.Type;
import org.jspecify.annotations.Nullable;

/** What is kept of one method. It is filled while its class is parsed, and not changed later. */
final class MethodCode {
  private static final Pattern GETTER = Pattern.compile("(get|is)[^a-z].*|component\\d+");
  private static final Pattern SETTER = Pattern.compile("set[^a-z].*");

  final Member member;
  private final int access;

  /** Its own descriptor, and those of the bridges that lead to it. */
  List<String> descriptors;

  /** The annotations of the method and its parameters, and the classes that they name. */
  List<String> annotations = List.of();

  /** Making a lambda or a method reference counts as a call of its body. */
  List<Instruction> instructions = List.of();

  /** The origins of what it returns. */
  List<Origin> results = List.of();

  boolean onlyReturnsField;
  boolean putsThisInArray;

  /** The branches that are no null checks, less the throws that such branches may lead to. */
  int choices;

  int nullChecks;

  private List<Instruction> runOnce = List.of();

  MethodCode(Member member, int access) {
    this.member = member;
    this.access = access;
    this.descriptors = List.of(member.descriptor());
  }

  String type() {
    return member.type();
  }

  String name() {
    return member.name();
  }

  /** Says whether it has any of these access flags. */
  boolean is(int flags) {
    return (access & flags) != 0;
  }

  void noteRunsOnce(Instruction instruction) {
    runOnce = runOnce.isEmpty() ? new ArrayList<>() : runOnce;
    runOnce.add(instruction);
  }

  /**
   * Says whether an instruction is on the way to filling a field, as in {@code if (x == null) x =
   * …}.
   */
  @SuppressWarnings("ReferenceEquality") // An equal one may stand elsewhere in the method.
  boolean runsOnce(Instruction instruction) {
    return runOnce.stream().anyMatch(one -> one == instruction);
  }

  boolean isConstructor() {
    return name().equals("<init>");
  }

  boolean canOverride() {
    return !is(Opcodes.ACC_PRIVATE | Opcodes.ACC_STATIC) && !isConstructor();
  }

  /** Java names a lambda's body {@code lambda$send$0}, and Kotlin {@code send$lambda$0}. */
  boolean isLambda() {
    return name().startsWith("lambda$") || name().contains("$lambda");
  }

  boolean looksLikeGetter() {
    return member.descriptor().startsWith("()")
        && !member.descriptor().endsWith(")V")
        && !isLambda()
        && GETTER.matcher(name()).matches();
  }

  boolean looksLikeSetter() {
    return !isLambda()
        && SETTER.matcher(name()).matches()
        && Type.getArgumentCount(member.descriptor()) == 1;
  }

  boolean hasAnnotation(Pattern name) {
    return annotations.stream().anyMatch(each -> name.matcher(each).matches());
  }

  /** Returns the field of {@code this} that every return gives unchanged, if there is one. */
  @Nullable Member returnedField() {
    return results.size() == 1
            && results.get(0) instanceof Origin.Part part
            && part.isField()
            && part.whole() == Origin.Plain.THIS
        ? part.member()
        : null;
  }
}
