package dev.lamina.jmx;

import dev.lamina.runtime.internal.notify.Caller;
import java.rmi.server.RemoteServer;
import java.rmi.server.ServerNotActiveException;
import java.security.Principal;
import java.util.Set;
import javax.management.remote.JMXPrincipal;
import javax.security.auth.Subject;
import org.jspecify.annotations.Nullable;

/** Finds out who is calling. It works only on the thread that JMX calls on. */
final class JmxCaller {
  private JmxCaller() {}

  static Caller current() {
    boolean hasRmi = ModuleLayer.boot().findModule("java.rmi").isPresent();
    return new Caller(user(), hasRmi ? Rmi.clientHost() : "");
  }

  private static String user() {
    Subject subject = subject();
    Set<Principal> principals = subject == null ? Set.of() : subject.getPrincipals();
    return principals.stream()
        .filter(JMXPrincipal.class::isInstance)
        .findFirst()
        .or(() -> principals.stream().findFirst())
        .map(Principal::getName)
        .orElse("jmx");
  }

  /** Java 17 has only {@code getSubject}, which throws from 23 on. */
  @SuppressWarnings("removal")
  private static @Nullable Subject subject() {
    try {
      return Runtime.version().feature() >= 18
          ? (Subject) Subject.class.getMethod("current").invoke(null)
          : Subject.getSubject(java.security.AccessController.getContext());
    } catch (ReflectiveOperationException | SecurityException e) {
      return null;
    }
  }

  /** A class of its own, since a trimmed runtime may have JMX without RMI. */
  private static final class Rmi {
    static String clientHost() {
      try {
        return RemoteServer.getClientHost();
      } catch (ServerNotActiveException calledWithinTheProcess) {
        return "";
      }
    }
  }
}
