package dev.lamina.integrations.spring.code;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import net.bytebuddy.jar.asm.Opcodes;

/** Who uses a field or calls a method, among the classes in sight: those of some places. */
final class CallGraph {
  private final List<Index> indexes;
  private final Types types;
  private final Definitions beans;
  private final Map<String, Set<String>> relatives = new HashMap<>();
  private final Map<MethodCode, List<Site>> callers = new HashMap<>();

  CallGraph(List<Index> indexes, Types types, Definitions beans) {
    this.indexes = indexes;
    this.types = types;
    this.beans = beans;
  }

  boolean isInSight(String type) {
    return indexes.stream().anyMatch(index -> index.has(type));
  }

  List<Site> sitesOf(Member field, Instruction.Kind kind) {
    List<Site> sites = new ArrayList<>();
    for (String type : relativesOf(field.type())) {
      for (Site site : sitesNaming(field.in(type))) {
        if (site.instruction().kind() == kind && leadsTo(site, field.type())) {
          sites.add(site);
        }
      }
    }
    return sites;
  }

  /** Returns the calls that may reach a method, but for its own. */
  List<Site> callersOf(MethodCode method) {
    return callers.computeIfAbsent(method, this::findCallers);
  }

  private List<Site> findCallers(MethodCode method) {
    List<Site> sites = new ArrayList<>();
    boolean isInherited = !method.isConstructor() && !method.is(Opcodes.ACC_PRIVATE);
    for (String type : isInherited ? relativesOf(method.type()) : Set.of(method.type())) {
      for (String descriptor : method.descriptors) {
        for (Site site : sitesNaming(new Member(type, method.name(), descriptor))) {
          boolean mayDispatch =
              site.instruction().kind() == Instruction.Kind.VIRTUAL_CALL
                  && method.canOverride()
                  && !types.isA(type, method.type());
          if (site.method() != method && (mayDispatch || leadsTo(site, method.type()))) {
            sites.add(site);
          }
        }
      }
    }
    return List.copyOf(sites);
  }

  private boolean leadsTo(Site site, String declarer) {
    Member target = site.instruction().target();
    return target.type().equals(declarer)
        || types.declarerOf(target).filter(code -> code.name().equals(declarer)).isPresent();
  }

  List<Site> sitesNaming(Member member) {
    List<Site> sites = new ArrayList<>();
    for (Index index : indexes) {
      sites.addAll(index.sitesOf(member));
    }
    return sites;
  }

  /** Returns each type by which code may know an object of this one. */
  private Set<String> relativesOf(String type) {
    return relatives.computeIfAbsent(
        type,
        any -> {
          Deque<String> open = new ArrayDeque<>(List.of(type));
          beans.ofType(type).stream()
              .map(Definitions.Definition::type)
              .filter(Objects::nonNull)
              .forEach(open::add);
          Set<String> subtypes = new HashSet<>();
          Set<String> all = new HashSet<>();
          while (!open.isEmpty()) {
            String subtype = open.pop();
            if (subtypes.add(subtype)) {
              all.addAll(types.supertypesOf(subtype));
              indexes.forEach(index -> open.addAll(index.childrenOf(subtype)));
            }
          }
          return all;
        });
  }

  /** Returns a name such as {@code shop.Mailer#compose}. */
  String nameOf(MethodCode method) {
    MethodCode written = method;
    for (Set<MethodCode> passed = new HashSet<>(); written.isLambda() && passed.add(written); ) {
      written =
          callersOf(written).stream()
              .map(Site::method)
              .filter(creator -> !creator.name().equals("$deserializeLambda$"))
              .findFirst()
              .orElse(written);
    }
    return written.type().replace('/', '.') + "#" + written.name();
  }
}
