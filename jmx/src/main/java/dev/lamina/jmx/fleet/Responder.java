package dev.lamina.jmx.fleet;

import dev.lamina.runtime.internal.notify.ListenerResults;

/** Answers the requests that a member gets. */
public interface Responder {
  /**
   * What the member knows beside the request.
   *
   * @param revision that of the request, which for {@code CHANGED} is the change's number
   * @param listeners what has become of those that the last update of the overrides has called
   */
  record Situation(long revision, long lastChange, ListenerResults listeners) {}

  FleetAnswer answer(FleetRequest request, Situation situation);
}
