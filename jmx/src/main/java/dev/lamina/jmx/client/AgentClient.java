package dev.lamina.jmx.client;

import dev.lamina.jmx.export.TreeFormat;
import dev.lamina.jmx.report.ChangeReport;
import dev.lamina.jmx.report.Failure;
import dev.lamina.jmx.report.HistoryReport;
import dev.lamina.jmx.report.KeysReport;
import dev.lamina.jmx.report.KeysRequest;
import dev.lamina.jmx.report.LoggersReport;
import dev.lamina.jmx.report.StatusReport;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.observe.KeyReport;
import dev.lamina.runtime.internal.override.ChangeRequest;
import dev.lamina.runtime.internal.tree.Listing;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.tree.Snapshot;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The agent in another JVM, of this release or another. It throws what {@link RemoteMBeans} does.
 */
public abstract class AgentClient {
  final RemoteMBeans mbeans;
  private @Nullable Boolean isReadOnly;

  AgentClient(RemoteMBeans mbeans) {
    this.mbeans = mbeans;
  }

  public static AgentClient of(RemoteMBeans mbeans) throws IOException {
    // Config is registered last, so once it is there, Reports is too or never will be.
    List<String> unused = mbeans.read("Config", "Version");
    return optional(mbeans, "Reports", "Format") == null
        ? new OlderAgent(mbeans)
        : new ReportingAgent(mbeans);
  }

  /** Takes a way that carries nothing but reports, and that knows no read-only role. */
  public static AgentClient ofReportsAlone(RemoteMBeans reports) {
    AgentClient agent = new ReportingAgent(reports);
    agent.isReadOnly = false;
    return agent;
  }

  /** Returns null if the agent is too old to have the attribute. */
  static @Nullable List<String> optional(RemoteMBeans mbeans, String type, String attribute)
      throws IOException {
    try {
      return mbeans.read(type, attribute);
    } catch (Failure.Thrown e) {
      if (e.failure().kind() == Failure.Kind.OLD_AGENT) {
        return null;
      }
      throw e;
    }
  }

  /** JMX has no way to ask for one's role, so this calls an operation that changes nothing. */
  public final boolean isReadOnly() throws IOException {
    if (isReadOnly == null) {
      try {
        String unused = mbeans.call("Config", "get", "Lamina");
        isReadOnly = false;
      } catch (SecurityException e) {
        isReadOnly = true;
      }
    }
    return isReadOnly;
  }

  /** Says whether it is of a release without dry runs, undo and reasons. */
  public abstract boolean isOlder();

  /** Returns all the keys of a request. */
  public final KeysReport keys(KeysRequest request) throws IOException {
    boolean isInAttributes =
        request.scope() == KeysRequest.Scope.ONE
            || (request.scope() == KeysRequest.Scope.LISTED && !request.withDefaults());
    return isInAttributes && isReadOnly() ? keysFromAttributes(request) : keysByOperation(request);
  }

  abstract KeysReport keysByOperation(KeysRequest request) throws IOException;

  /**
   * A read-only role may call no operation. The JVM has masked its attributes by its own options,
   * so they are not masked again. A key past the limit of {@link #firstKeys} has no layers.
   */
  private KeysReport keysFromAttributes(KeysRequest request) throws IOException {
    StatusReport status = status(false);
    Snapshot tree = JsonAttribute.read(mbeans);
    List<Node> nodes;
    try {
      nodes =
          request.scope() == KeysRequest.Scope.ONE
              ? List.of(tree.node(Key.of(request.key().strip())))
              : TreeFormat.select(tree, Listing.ALL, request.key());
    } catch (IllegalArgumentException notSet) {
      return KeysReport.notSet(
          String.valueOf(notSet.getMessage()), status.problems(), status.version());
    }
    Map<Key, KeyReport> known = new HashMap<>();
    firstKeys().keys().forEach(key -> known.put(Key.of(key.key()), key));
    List<KeyReport> keys =
        nodes.stream()
            .map(
                node ->
                    Objects.requireNonNullElseGet(
                        known.get(Key.of(node.key().toString())),
                        () -> KeyReport.of(node, "", true).withLayers(List.of())))
            .toList();
    return KeysReport.of(keys, List.of(), status.problems(), status.version());
  }

  /** Returns the first 10,000 keys with their readers, for any role. */
  public abstract KeysReport firstKeys() throws IOException;

  /** The bindings cost that JVM something, since it reads each field back. */
  public abstract StatusReport status(boolean withBindings) throws IOException;

  public abstract HistoryReport history() throws IOException;

  public abstract LoggersReport loggers() throws IOException;

  public abstract ChangeReport change(ChangeRequest request) throws IOException;

  public abstract ChangeReport reload(String reason) throws IOException;
}
