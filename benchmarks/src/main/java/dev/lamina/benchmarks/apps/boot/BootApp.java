package dev.lamina.benchmarks.apps.boot;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;

/** The smallest Spring Boot app, with Logback. It prints a key that only Lamina's file has. */
@SpringBootApplication
@SuppressWarnings("PrivateConstructorForUtilityClass") // Spring creates one.
public class BootApp {
  public static void main(String[] arguments) {
    try (ConfigurableApplicationContext context = SpringApplication.run(BootApp.class)) {
      System.out.println(context.getEnvironment().getProperty("server.port", "0"));
    }
  }
}
