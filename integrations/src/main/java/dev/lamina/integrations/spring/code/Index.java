package dev.lamina.integrations.spring.code;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** For each field and method outside the JDK, where the classes of one place use it. */
final class Index {
  private final Set<String> types = new HashSet<>();
  private final Map<String, List<String>> children = new HashMap<>();
  private final Map<Member, List<Site>> sites = new HashMap<>();

  Index(Place place) {
    Map<Member, Member> members = new HashMap<>();
    place.read(
        file ->
            add(ClassCode.parse(file, members, instruction -> !instruction.target().isInJdk())));
  }

  private void add(@Nullable ClassCode code) {
    // Spring's build-time processing leaves proxies among the app's classes.
    if (code == null || code.name().contains("$$SpringCGLIB$$") || !types.add(code.name())) {
      return;
    }
    for (String parent : code.parents()) {
      children.computeIfAbsent(parent, any -> new ArrayList<>(1)).add(code.name());
    }
    for (MethodCode method : new HashSet<>(code.methods().values())) {
      for (Instruction instruction : method.instructions) {
        sites
            .computeIfAbsent(instruction.target(), any -> new ArrayList<>(1))
            .add(new Site(method, instruction));
      }
    }
  }

  boolean has(String type) {
    return types.contains(type);
  }

  List<String> childrenOf(String type) {
    return children.getOrDefault(type, List.of());
  }

  /** Returns the instructions that name a member by this very type. */
  List<Site> sitesOf(Member member) {
    return sites.getOrDefault(member, List.of());
  }
}
