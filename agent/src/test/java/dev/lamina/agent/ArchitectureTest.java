package dev.lamina.agent;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.Slice;
import dev.lamina.runtime.internal.watch.EarlyInitialization;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** It is here because this module sees all that goes into the jar. */
class ArchitectureTest {
  private static final int MOST_THAT_NEED_EACH_OTHER = 6;
  private static final String INTERNAL = "dev.lamina.runtime.internal.";

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("dev.lamina");

  @Test
  void packagesDependOneWay() {
    slices().matching("dev.lamina.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void modulesDependOneWay() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("api")
        .definedBy("dev.lamina", "dev.lamina.spi")
        .layer("boot")
        .definedBy("dev.lamina.boot")
        .layer("runtime")
        .definedBy("dev.lamina.runtime..")
        .layer("jmx")
        .definedBy("dev.lamina.jmx..")
        .layer("cli")
        .definedBy("dev.lamina.cli..")
        .layer("console")
        .definedBy("dev.lamina.console..")
        .layer("integrations")
        .definedBy("dev.lamina.integrations..")
        .layer("agent")
        .definedBy("dev.lamina.agent..")
        .whereLayer("api")
        .mayNotAccessAnyLayer()
        .whereLayer("boot")
        .mayNotAccessAnyLayer()
        .whereLayer("runtime")
        .mayOnlyAccessLayers("api")
        .whereLayer("jmx")
        .mayOnlyAccessLayers("api", "runtime")
        .whereLayer("cli")
        .mayOnlyAccessLayers("api", "runtime", "jmx")
        .whereLayer("console")
        .mayOnlyAccessLayers("api", "runtime", "jmx")
        .whereLayer("integrations")
        .mayOnlyAccessLayers("api", "runtime", "jmx")
        .whereLayer("agent")
        .mayOnlyAccessLayers("api", "boot", "runtime", "jmx", "cli", "integrations")
        .check(CLASSES);
  }

  @Test
  void sourcesOverridesAndBindingsMeetOnlyInTheCommit() {
    noClasses()
        .that()
        .resideInAnyPackage(
            INTERNAL + "reload",
            INTERNAL + "override",
            INTERNAL + "bindings",
            INTERNAL + "commit",
            INTERNAL + "notify")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(INTERNAL + "engine", INTERNAL + "tomcat")
        .check(CLASSES);

    slices()
        .matching(INTERNAL + "(*)")
        .that(
            DescribedPredicate.describe(
                "are these three",
                (Slice slice) ->
                    List.of("reload", "override", "bindings").contains(slice.getNamePart(1))))
        .should()
        .notDependOnEachOther()
        .check(CLASSES);
  }

  @Test
  void onlyIntegrationsKnowAFramework() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.lamina.integrations..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.springframework..",
            "ch.qos.logback..",
            "io.smallrye..",
            "org.eclipse.microprofile..",
            "org.apache.logging..",
            "org.apache.log4j..",
            "org.eclipse.jetty..",
            "java.util.logging..")
        .check(CLASSES);
  }

  /** The types of {@code bind} and {@code tree} nest, and so refer to each other by nature. */
  @Test
  void fewClassesNeedEachOther() {
    Map<String, Set<String>> needs = new HashMap<>();
    for (JavaClass type : CLASSES) {
      if (!List.of(INTERNAL + "bind", INTERNAL + "tree").contains(type.getPackageName())) {
        Set<String> needed = needs.computeIfAbsent(topLevelName(type), any -> new HashSet<>());
        type.getDirectDependenciesFromSelf()
            .forEach(use -> needed.add(topLevelName(use.getTargetClass().getBaseComponentType())));
      }
    }
    Map<String, Set<String>> reach = new HashMap<>();
    needs.keySet().forEach(name -> reach.put(name, reachedFrom(name, needs)));

    assertThat(reach).containsKey(INTERNAL + "engine.Engine");
    assertThat(
            reach.keySet().stream()
                .map(
                    name ->
                        reach.get(name).stream()
                            .filter(other -> reach.get(other).contains(name))
                            .sorted()
                            .toList())
                .filter(cycle -> cycle.size() > MOST_THAT_NEED_EACH_OTHER)
                .distinct())
        .isEmpty();
  }

  @Test
  void everyStaticInitializerOfAChangeRunsEarly() {
    assertThat(
            CLASSES.stream()
                .filter(type -> type.getStaticInitializer().isPresent())
                .map(type -> type.getName().replace(INTERNAL, ""))
                .filter(
                    name ->
                        name.matches(
                            "(text|keys|placeholders|secrets|tree|notify|commit|bindings|override|reload|watch|tomcat|loaders)\\..*")))
        .containsExactlyInAnyOrder(EarlyInitialization.CLASSES.split(" ", -1));
  }

  private static String topLevelName(JavaClass type) {
    return type.getName().replaceFirst("\\$.*", "");
  }

  private static Set<String> reachedFrom(String start, Map<String, Set<String>> needs) {
    Set<String> reached = new HashSet<>(Set.of(start));
    for (Deque<String> open = new ArrayDeque<>(reached); !open.isEmpty(); ) {
      for (String next : needs.get(open.pop())) {
        if (needs.containsKey(next) && reached.add(next)) {
          open.add(next);
        }
      }
    }
    return reached;
  }

  @Test
  void theCoreKnowsNoFilesClockOrThreads() {
    noClasses()
        .that()
        .resideInAnyPackage(
            INTERNAL + "text",
            INTERNAL + "keys",
            INTERNAL + "placeholders",
            INTERNAL + "secrets",
            INTERNAL + "tree",
            INTERNAL + "format",
            INTERNAL + "bind")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "..source",
            "..watch",
            "..loaders",
            "..notify",
            "..bindings",
            "..commit",
            "..reload",
            "..override",
            "..engine",
            "..state",
            "..store..")
        .orShould()
        .dependOnClassesThat()
        .haveNameMatching("java.nio.file.Files|java.io.File(In|Out)putStream|java.time.Clock")
        .orShould()
        .callMethod(System.class, "nanoTime")
        .orShould()
        .callMethod(System.class, "currentTimeMillis")
        .orShould()
        .callMethod(Thread.class, "start")
        .check(CLASSES);
  }

  @Test
  void whatTheAgentCarriesUsesNoLoggingFramework() {
    noClasses()
        .that()
        .resideInAPackage(INTERNAL + ".")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.slf4j..", "java.util.logging..")
        .check(CLASSES);
  }
}
