package dev.lamina.runtime;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("dev.lamina.runtime");

  @Test
  void packagesDependOneWay() {
    slices().matching("dev.lamina.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void theCoreKnowsNoFilesClockOrThreads() {
    noClasses()
        .that()
        .resideInAnyPackage("..text", "..tree", "..format", "..bind")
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
        .resideInAPackage("..internal..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.slf4j..", "java.util.logging..")
        .check(CLASSES);
  }
}
