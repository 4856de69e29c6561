package dev.lamina.smoke.spring;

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

  List<Path> jars() {
    return Libraries.of(set, logging);
  }
}
