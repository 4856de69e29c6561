package dev.lamina.jmx.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lamina.jmx.report.ReportJson;
import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.keys.Names;
import dev.lamina.runtime.internal.store.etcd.Etcd;
import java.net.URLEncoder;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where a fleet's keys lie in etcd. Their version is part of each, so that members of another one
 * see none of them.
 */
public final class FleetKeys {
  /** The largest value that a member reads of a request or an override, in characters. */
  public static final int LARGEST_REQUEST = 256 << 10;

  private final String root;

  public FleetKeys(String prefix) {
    this.root = prefix + "v1/";
  }

  public Etcd.Range members() {
    return Etcd.Range.below(root + "members/");
  }

  /** Two JVMs may have been given one name, so each has an id too. */
  Etcd.Range membersNamed(String name) {
    return Etcd.Range.below(members().start() + URLEncoder.encode(name, UTF_8) + "/");
  }

  public Etcd.Range overrides() {
    return Etcd.Range.below(root + "overrides/");
  }

  /** The spellings of a key share one, but for a name in brackets, which keeps its own. */
  public String override(Key key) {
    return Stream.of(key.steps())
        .map(step -> Names.isExact(step.name()) ? step.name() : Names.canonical(step.name()))
        .collect(Collectors.joining(":", overrides().start(), ""));
  }

  public Etcd.Range requests() {
    return Etcd.Range.below(root + "requests/");
  }

  /**
   * A member's one watch. It must not hear of the other members or their answers, which sort before
   * it.
   */
  Etcd.Range overridesAndRequests() {
    return new Etcd.Range(overrides().start(), requests().end());
  }

  public Etcd.Range answersTo(String request) {
    return Etcd.Range.below(root + "answers/" + request + "/");
  }

  /** Returns a value as a record, or null if it is malformed, lacks a member or is too large. */
  public static <R extends Record> @Nullable R parse(Class<R> type, String json, int largest) {
    try {
      return json.length() > largest ? null : ReportJson.read(type, json);
    } catch (IllegalArgumentException malformed) {
      return null;
    }
  }
}
