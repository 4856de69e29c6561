package dev.lamina.runtime.internal.options;

import java.util.Map;

/** The variables that Kubernetes adds for each service. They are neither options nor keys. */
public final class ServiceLinks {
  private ServiceLinks() {}

  /** For a service "redis", Kubernetes adds REDIS_PORT=tcp://… and a family of REDIS_PORT_…. */
  public static boolean isLink(String name, Map<String, String> all) {
    for (int at = name.indexOf('_'); at > 0; at = name.indexOf('_', at + 1)) {
      boolean isFamily =
          name.startsWith("_SERVICE_HOST", at)
              || name.startsWith("_SERVICE_PORT", at)
              || (name.startsWith("_PORT", at)
                  && (name.length() == at + 5 || name.contains("_TCP") || name.contains("_UDP")));
      if (isFamily && name.charAt(at - 1) != '_') {
        String link = all.getOrDefault(name.substring(0, at) + "_PORT", "");
        if (link.startsWith("tcp://") || link.startsWith("udp://") || link.startsWith("sctp://")) {
          return true;
        }
      }
    }
    return false;
  }
}
