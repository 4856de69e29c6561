package dev.lamina.jmx.client;

import dev.lamina.jmx.report.Failure;
import java.io.IOException;
import java.util.List;

/**
 * The MBeans of another JVM. A refusal is an {@link IllegalArgumentException}, a role that lacks
 * the right gets a {@link SecurityException}, and what the agent is too old for is a {@link
 * Failure.Thrown} of that kind. The message of each exception is for the user.
 */
public interface RemoteMBeans {
  /** Reads an attribute that is not a table, of the MBean of a type. */
  List<String> read(String type, String attribute) throws IOException;

  /** Calls an operation of the MBean of a type, such as {@code Logging}. */
  String call(String type, String operation, String... arguments) throws IOException;
}
