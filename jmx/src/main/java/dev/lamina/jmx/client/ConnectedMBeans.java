package dev.lamina.jmx.client;

import dev.lamina.jmx.MBeans;
import dev.lamina.jmx.local.MessageChannel;
import dev.lamina.jmx.report.Failure;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import javax.management.AttributeNotFoundException;
import javax.management.InstanceNotFoundException;
import javax.management.JMException;
import javax.management.JMRuntimeException;
import javax.management.MBeanServerConnection;
import javax.management.RuntimeMBeanException;
import org.jspecify.annotations.Nullable;

/** The MBeans at the other end of a JMX connection. */
public record ConnectedMBeans(MBeanServerConnection connection) implements RemoteMBeans {
  private interface Request {
    @Nullable Object send() throws JMException, IOException;
  }

  @Override
  public List<String> read(String type, String attribute) throws IOException {
    return ask(type, () -> connection.getAttribute(MBeans.name(type), attribute));
  }

  @Override
  public String call(String type, String operation, String... arguments) throws IOException {
    String[] signature = new String[arguments.length];
    Arrays.fill(signature, String.class.getName());
    return String.join(
        "\n",
        ask(type, () -> connection.invoke(MBeans.name(type), operation, arguments, signature)));
  }

  private static List<String> ask(String type, Request request) throws IOException {
    try {
      return MessageChannel.texts(request.send());
    } catch (InstanceNotFoundException e) {
      throw type.equals("Config")
          ? new Failure.Thrown(
              Failure.Kind.NO_AGENT,
              "that JVM has no Lamina MBeans; it needs the agent, without jmx=off. If it has that, its stderr says why the agent failed")
          : unknown();
    } catch (SecurityException e) {
      throw new SecurityException("this JMX user may not do that; it takes the readwrite role", e);
    } catch (RuntimeMBeanException e) {
      if (e.getTargetException() instanceof IllegalArgumentException refusal) {
        throw new IllegalArgumentException(refusal.getMessage(), e);
      }
      throw new Failure.Thrown(
          Failure.Kind.INTERNAL, String.valueOf(e.getTargetException().getMessage()));
    } catch (JMException | JMRuntimeException e) {
      boolean isUnknown =
          e instanceof AttributeNotFoundException || e.getCause() instanceof NoSuchMethodException;
      throw isUnknown ? unknown() : new IOException(rootCause(e), e);
    }
  }

  private static IOException unknown() {
    return new Failure.Thrown(Failure.Kind.OLD_AGENT, MessageChannel.UNKNOWN_REQUEST);
  }

  /** A connection may be a proxy, whose every method waits for the other JVM. */
  @Override
  @SuppressWarnings("ReferenceEquality")
  public boolean equals(@Nullable Object other) {
    return other instanceof ConnectedMBeans that && connection == that.connection;
  }

  @Override
  public int hashCode() {
    return System.identityHashCode(connection);
  }

  public static String rootCause(Throwable thrown) {
    Throwable cause = thrown.getCause();
    return cause != null
        ? rootCause(cause)
        : Objects.requireNonNullElse(thrown.getMessage(), thrown.toString());
  }
}
