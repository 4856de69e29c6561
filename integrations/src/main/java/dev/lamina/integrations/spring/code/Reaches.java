package dev.lamina.integrations.spring.code;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import net.bytebuddy.jar.asm.Opcodes;

/**
 * Follows a method's callers upward, to find whether running code reaches it, and which start-up
 * code.
 */
final class Reaches {
  static final class Reach {
    boolean isRunning;

    /** The start-up methods at which the ways to the method begin. */
    final Set<MethodCode> starters = new HashSet<>();

    private void add(Reach other) {
      isRunning |= other.isRunning;
      starters.addAll(other.starters);
    }
  }

  final CallGraph graph;
  final Roles roles;
  private final Map<MethodCode, Reach> onAnyObject = new HashMap<>();

  Reaches(CallGraph graph, Roles roles) {
    this.graph = graph;
    this.roles = roles;
  }

  /**
   * Returns what reaches an instruction. While the instruction and the calls that lead to it are on
   * {@code this}, the object is still the same, so the filter is asked about those calls.
   *
   * @param counts says whether a call is on the object in question, and is evidence
   */
  Reach of(Site site, Predicate<Site> counts) {
    Reach reach = new Reach();
    Set<MethodCode> passed = new HashSet<>();
    for (Deque<Site> open = new ArrayDeque<>(List.of(site)); !open.isEmpty(); ) {
      Site next = open.pop();
      if (endsAt(next, reach)) {
        continue;
      }
      if (!next.instruction().isOnThis() && !next.instruction().isStatic()) {
        reach.add(onAnyObject.computeIfAbsent(next.method(), this::find));
      } else if (passed.add(next.method())) {
        visit(next.method(), reach).stream().filter(counts).forEach(open::add);
      }
    }
    return reach;
  }

  private Reach find(MethodCode method) {
    Reach reach = new Reach();
    Set<MethodCode> passed = new HashSet<>(Set.of(method));
    for (Deque<MethodCode> open = new ArrayDeque<>(passed); !open.isEmpty(); ) {
      for (Site call : visit(open.pop(), reach)) {
        if (!endsAt(call, reach) && passed.add(call.method())) {
          open.add(call.method());
        }
      }
    }
    return reach;
  }

  /** Notes an instruction that has a role of its own, whoever calls its method. */
  private boolean endsAt(Site call, Reach reach) {
    Role role = roles.ofCall(call);
    reach.isRunning |= role == Role.RUNNING;
    if (role == Role.START_UP) {
      reach.starters.add(call.method());
    }
    return role != Role.PLAIN;
  }

  /** Notes what a method itself is, and returns the calls that are still to be followed. */
  private List<Site> visit(MethodCode method, Reach reach) {
    Role role = roles.of(method);
    if (role == Role.START_UP) {
      reach.starters.add(method);
    }
    if (role == Role.START_UP || role == Role.NO_EVIDENCE) {
      return List.of();
    }
    List<Site> calls = graph.callersOf(method);
    if (role != Role.PLAIN) {
      reach.isRunning = true;
    } else if (calls.isEmpty() && !method.is(Opcodes.ACC_PRIVATE | Opcodes.ACC_SYNTHETIC)) {
      // Code out of sight calls it. For a setter that is most likely Spring, as it makes the bean.
      if (method.looksLikeSetter()) {
        reach.starters.add(method);
      } else {
        reach.isRunning |= !method.looksLikeGetter();
      }
    }
    return calls;
  }
}
