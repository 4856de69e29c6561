package dev.lamina.integrations.spring.code;

import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import net.bytebuddy.jar.asm.Opcodes;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** One search for the methods that read or write a field of an object. */
final class FieldSearch {
  private static final Pattern VALUE =
      Pattern.compile("org/springframework/beans/factory/annotation/Value");

  /** An instruction that uses the field, and the object that it has to be on, if that is known. */
  private record Use(Site site, @Nullable Object owner) {
    @Nullable Object ownerForCallers() {
      return site.instruction().isOnThis() ? owner : null;
    }
  }

  private final Reaches reaches;
  private final CallGraph graph;
  private final Types types;
  private final Receivers receivers;
  private final Member field;
  private final @Nullable Object owner;
  private final String ownType;

  FieldSearch(Reaches reaches, Types types, Receivers receivers, Definitions.FieldOf target) {
    this.reaches = reaches;
    this.graph = reaches.graph;
    this.types = types;
    this.receivers = receivers;
    this.field = Member.of(target.field());
    Object object = target.owner();
    this.owner = Modifier.isStatic(target.field().getModifiers()) ? null : object;
    this.ownType = object == null ? field.type() : types.nameOf(object.getClass());
  }

  void addReaders(Set<String> running, Set<String> startUp) {
    for (Use use : uses(Instruction.Kind.READ, this::isAccessor)) {
      MethodCode reader = use.site().method();
      if (isOwnSetter(reader)) {
        continue;
      }
      Reaches.Reach reach =
          reaches.of(
              use.site(),
              call -> receivers.mayBe(call, use.ownerForCallers()) && !isOwnSetter(call.method()));
      if (reach.isRunning) {
        running.add(graph.nameOf(reader));
        reach.starters.forEach(starter -> startUp.add(graph.nameOf(starter)));
      } else if (!reach.starters.isEmpty()) {
        startUp.add(graph.nameOf(reader));
      }
    }
  }

  /** Returns the start-up code that writes the field once Spring has injected it. */
  List<String> startUpWriters(Predicate<MethodCode> makesBean) {
    Set<String> writers = new TreeSet<>();
    for (Use use :
        uses(Instruction.Kind.WRITE, method -> isOwnSetter(method) || isGenerated(method))) {
      Reaches.Reach reach =
          reaches.of(use.site(), call -> receivers.mayBe(call, use.ownerForCallers()));
      for (MethodCode starter : reach.starters) {
        boolean isInitializer =
            starter.name().startsWith("<") && types.isA(ownType, starter.type());
        if (!isInitializer && !makesBean.test(starter) && !isOwnSetter(starter)) {
          writers.add(graph.nameOf(reach.isRunning ? starter : use.site().method()));
        }
      }
    }
    return List.copyOf(writers);
  }

  /** Returns the uses of the field, with the callers of each go-between in its place. */
  private List<Use> uses(Instruction.Kind kind, Predicate<MethodCode> isGoBetween) {
    List<Use> uses = new ArrayList<>();
    Set<MethodCode> passed = new HashSet<>();
    Deque<Use> open = new ArrayDeque<>();
    graph.sitesOf(field, kind).forEach(site -> open.add(new Use(site, owner)));
    while (!open.isEmpty()) {
      Use use = open.pop();
      MethodCode method = use.site().method();
      if (!receivers.mayBe(use.site(), use.owner())) {
        continue;
      }
      if (!isGoBetween.test(method) || method.runsOnce(use.site().instruction())) {
        uses.add(use);
      } else if (passed.add(method)) {
        graph.callersOf(method).forEach(call -> open.add(new Use(call, use.ownerForCallers())));
      }
    }
    return uses;
  }

  private boolean isAccessor(MethodCode method) {
    if (method.isLambda()
        || !(method.onlyReturnsField || method.looksLikeGetter() || isGenerated(method))) {
      return false;
    }
    Role role = reaches.roles.of(method);
    return role == Role.PLAIN || role == Role.RUNNING;
  }

  private static boolean isGenerated(MethodCode method) {
    return method.is(Opcodes.ACC_SYNTHETIC) && !method.isLambda() && !method.isConstructor();
  }

  /** A method that Spring injects something else into is start-up code like any other. */
  private boolean isOwnSetter(MethodCode method) {
    boolean takesValue = method.hasAnnotation(VALUE) && !method.isConstructor();
    if (!(takesValue || method.looksLikeSetter()) || !types.isA(ownType, method.type())) {
      return false;
    }
    Role role = reaches.roles.of(method);
    return role == Role.START_UP
        ? (takesValue || method.name().equalsIgnoreCase("set" + field.name()))
            && writesField(method)
        : role != Role.ENTRY;
  }

  private boolean writesField(MethodCode method) {
    Class<?> type = owner == null ? null : ClassUtils.getUserClass(owner);
    Effects effects = type == null ? null : Effects.of(type, method.member);
    return method.instructions.stream()
            .anyMatch(
                instruction ->
                    instruction.kind() == Instruction.Kind.WRITE
                        && instruction.target().name().equals(field.name()))
        || (effects != null
            && Stream.concat(effects.writes.stream(), Stream.ofNullable(effects.atomicField))
                .map(Member::of)
                .anyMatch(field::equals));
  }
}
