package dev.lamina.console.state;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import javax.management.AttributeNotFoundException;
import javax.management.JMException;
import javax.management.MBeanServerConnection;
import javax.management.ObjectName;
import javax.management.openmbean.CompositeData;
import javax.management.openmbean.TabularData;

/** Lamina's MBeans at the other end of a connection. Every method waits for that JVM. */
public record AgentMBeans(MBeanServerConnection connection) {
  static final String CONFIG = "Config";
  static final String LOGGING = "Logging";

  Object attribute(String type, String attribute) throws IOException, JMException {
    return connection.getAttribute(name(type), attribute);
  }

  List<Row> table(String type, String attribute) throws IOException, JMException {
    try {
      return ((TabularData) attribute(type, attribute))
          .values().stream().map(row -> new Row((CompositeData) row)).toList();
    } catch (AttributeNotFoundException inAnEarlierRelease) {
      return List.of();
    }
  }

  String call(String type, String operation, String... arguments) throws IOException, JMException {
    String[] signature = new String[arguments.length];
    Arrays.fill(signature, String.class.getName());
    return String.valueOf(connection.invoke(name(type), operation, arguments, signature));
  }

  /** JMX has no way to ask for one's role, so this calls an operation that changes nothing. */
  boolean allowsChanges() throws IOException, JMException {
    try {
      call(CONFIG, "get", "Lamina");
      return true;
    } catch (SecurityException readOnly) {
      return false;
    }
  }

  private static ObjectName name(String type) throws JMException {
    return new ObjectName("dev.lamina", "type", type);
  }
}
