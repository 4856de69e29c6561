package dev.lamina.smoke.spring;

import dev.lamina.smoke.Sandbox;
import dev.lamina.smoke.guest.Libraries;
import java.nio.file.Path;
import java.util.List;

/** The versions of Spring Boot that Lamina is tested with. */
enum Boot {
  V2("boot2", "boot2-logback"),
  V3("boot3", "boot3-logback"),
  V4("boot4", "logback");

  private final String set;
  private final String logging;

  Boot(String set, String logging) {
    this.set = set;
    this.logging = logging;
  }

  /** Returns them all in the slow profile, and otherwise the one in the middle. */
  static List<Boot> ofThisRun() {
    return Boolean.getBoolean("lamina.slow") ? List.of(values()) : List.of(V3);
  }

  List<Path> jars() {
    return Libraries.of(set, logging);
  }

  List<Path> jarsWithValidation() {
    return Libraries.of(set, logging, set + "-validation");
  }

  /** With Tomcat, HikariCP and H2. */
  List<Path> jarsOfServer() {
    List<Path> jars = Libraries.of(set, logging, set + "-server");
    jars.add(Sandbox.jarOf(org.h2.Driver.class));
    return jars;
  }

  /** Boot 2 has Java EE's packages. */
  String source(String withJakarta) {
    return this == V2 ? withJakarta.replace("jakarta.", "javax.") : withJakarta;
  }
}
