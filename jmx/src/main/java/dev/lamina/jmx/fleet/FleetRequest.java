package dev.lamina.jmx.fleet;

import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * A command's question to the members.
 *
 * @param argument the JSON that the operation takes, or empty text
 * @param members the ids of those that are meant, or none for all
 * @param who the user, as the command claims
 * @param until when the command gives up
 * @param lease the answers go under it, and so are gone with their command
 */
public record FleetRequest(
    Operation operation,
    String argument,
    List<String> members,
    String who,
    Instant until,
    long lease) {
  /** All that a member does for a request. */
  public enum Operation {
    STATUS,
    OVERVIEW,
    HISTORY,
    LOGGERS,
    /** Takes a {@code KeysRequest}. */
    KEYS,
    /** Changes a member's own overrides. Takes a {@code ChangeRequest}. */
    CHANGE,
    /** Takes {@link KeysToSet}, and is refused if a key is secret or forbidden. */
    ADMIT,
    /** Gives the number of the last change of the fleet that a member has seen. */
    LAST_CHANGE,
    /** Takes a {@link FleetEdit}, and changes nothing. */
    TRY,
    /** Takes the {@link FleetEdit} that was written with it, and gives the verdicts. */
    CHANGED
  }

  public FleetRequest {
    Stream.of(operation, argument, members, who, until).forEach(Objects::requireNonNull);
  }
}
