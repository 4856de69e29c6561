package dev.lamina.agent.mbean;

import dev.lamina.runtime.internal.bind.Shapes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import javax.management.MBeanServer;
import javax.management.MalformedObjectNameException;
import javax.management.ObjectName;

/** The attributes that one rule names, in all servers. */
final class RuleTargets {
  private static final int MOST_UNREGISTERED = 1000;

  private record Address(MBeanServer server, ObjectName name) {}

  private final AttributeRule rule;
  private final ObjectName pattern;
  private final List<RuleTargets> ofEarlierRules;
  private final MBeanServers servers;
  private final Shapes shapes;

  /**
   * Includes MBeans that were unregistered with Lamina's value, since the same object may come
   * again. The order is fixed, so of two names for one object the first knows the app's value.
   */
  private final Map<Address, BoundAttribute> known =
      Collections.synchronizedMap(new LinkedHashMap<>());

  private volatile List<BoundAttribute> registered = List.of();

  RuleTargets(
      AttributeRule rule, List<RuleTargets> ofEarlierRules, MBeanServers servers, Shapes shapes) {
    this.rule = rule;
    this.ofEarlierRules = ofEarlierRules;
    this.servers = servers;
    this.shapes = shapes;
    try {
      pattern = new ObjectName(rule.mbean());
    } catch (MalformedObjectNameException checkedAsItWasRead) {
      throw new IllegalArgumentException(checkedAsItWasRead);
    }
  }

  /** Returns those that the last {@link #find} found. */
  List<BoundAttribute> registered() {
    return registered;
  }

  /** Notes an event, on the app's thread. Returns whether the rule names that MBean. */
  boolean cameOrWent(MBeanServer server, ObjectName name) {
    BoundAttribute attribute = known.get(new Address(server, name));
    if (attribute != null) {
      attribute.mayHaveBeenReplaced();
    }
    // A pattern without a domain means the server's default one.
    return pattern.getDomain().isEmpty() || pattern.apply(name);
  }

  /** Asks the servers, and writes nothing. The committer's lock must be held. */
  List<BoundAttribute> find() {
    List<MBeanServer> present = servers.all();
    Set<Address> found = new HashSet<>();
    for (MBeanServer server : present) {
      for (ObjectName name : namesIn(server)) {
        Address address = new Address(server, name);
        found.add(address);
        known.computeIfAbsent(address, any -> new BoundAttribute(server, name));
      }
    }
    Map<Address, BoundAttribute> all;
    synchronized (known) {
      all = new LinkedHashMap<>(known);
    }
    List<BoundAttribute> current = new ArrayList<>();
    int unregistered = all.size() - found.size();
    for (Map.Entry<Address, BoundAttribute> entry : all.entrySet()) {
      Address address = entry.getKey();
      BoundAttribute attribute = entry.getValue();
      if (found.contains(address)) {
        attribute.inspectIfNew(rule.attribute(), isTaken(address.name), shapes);
        current.add(attribute);
      } else if (!attribute.wasUnregistered()
          || !present.contains(address.server)
          || unregistered > MOST_UNREGISTERED) {
        known.remove(address);
        unregistered--;
      }
    }
    registered = current;
    return current;
  }

  private Set<ObjectName> namesIn(MBeanServer server) {
    try {
      return new TreeSet<>(server.queryNames(pattern, null));
    } catch (RuntimeException isShuttingDown) {
      // The MBeans of other servers must still follow their keys.
      return Set.of();
    }
  }

  /** A second rule for an attribute would take the first one's value for the app's own. */
  private boolean isTaken(ObjectName name) {
    return ofEarlierRules.stream()
        .anyMatch(
            other ->
                other.rule.attribute().equalsIgnoreCase(rule.attribute())
                    && other.pattern.apply(name));
  }
}
