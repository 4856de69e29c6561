package dev.lamina.integrations;

import dev.lamina.integrations.hadoop.HadoopIntegration;
import dev.lamina.integrations.jetty.JettyIntegration;
import dev.lamina.integrations.jul.JulIntegration;
import dev.lamina.integrations.lightbend.LightbendIntegration;
import dev.lamina.integrations.log4j.Log4jIntegration;
import dev.lamina.integrations.log4j1.Log4j1Integration;
import dev.lamina.integrations.logback.LogbackIntegration;
import dev.lamina.integrations.micronaut.MicronautIntegration;
import dev.lamina.integrations.microprofile.MicroProfileIntegration;
import dev.lamina.integrations.spring.SpringIntegration;
import dev.lamina.integrations.springlogging.SpringLoggingIntegration;

/** The frameworks that the agent knows. */
public final class Integrations {
  /**
   * The registrations, each ended by a semicolon. A registration is the name of an {@link
   * dev.lamina.integrations.adapter.Integration}, and then the internal names of the framework's
   * classes that it hooks or looks for, all separated by spaces.
   *
   * <p>This is text, and must stay a compile-time constant, because the compiler then copies it to
   * where it is used. So an app without frameworks loads neither this class nor any integration.
   */
  public static final String ALL =
      ""
          // Spring comes first, so that after an attach no level of Spring's own is ever held.
          + (SpringIntegration.REGISTRATION + ";")
          + (SpringLoggingIntegration.REGISTRATION + ";")
          + (MicroProfileIntegration.REGISTRATION + ";")
          + (LightbendIntegration.REGISTRATION + ";")
          + (MicronautIntegration.REGISTRATION + ";")
          + (HadoopIntegration.REGISTRATION + ";")
          + (JulIntegration.REGISTRATION + ";")
          + (LogbackIntegration.REGISTRATION + ";")
          + (Log4jIntegration.REGISTRATION + ";")
          + (Log4j1Integration.REGISTRATION + ";")
          + (JettyIntegration.REGISTRATION + ";");

  private Integrations() {}
}
