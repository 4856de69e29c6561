package dev.lamina.integrations.spring;

import dev.lamina.runtime.internal.tree.Key;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One place in the app that Spring has given a value, and that may be able to take another. */
interface Target {
  /** A converted value. It may be null. */
  record Converted(@Nullable Object value) {}

  /** Tells it from all others of its context. */
  String id();

  /** Names it for operators. */
  String name();

  /** Returns the keys that its value is made of. */
  List<Key> keysIn(ContextVersion version);

  /**
   * Returns text that differs between two versions if its value does. It runs no code of the app's.
   */
  default String textIn(ContextVersion version) {
    return keysIn(version).stream()
        .map(key -> SpringNames.uniform(key).canonical() + "=" + version.textOf(key))
        .sorted()
        .collect(Collectors.joining("\n"));
  }

  default boolean isOverriddenIn(ContextVersion version) {
    return keysIn(version).stream().anyMatch(version::isOverridden);
  }

  /**
   * Converts its value with Spring's own services, and writes nothing. Returns null if no source
   * has one, and throws if it does not convert.
   */
  @Nullable Converted valueIn(ContextVersion version);

  /** The same, but of a map only the entries in which some keys have a part. */
  default @Nullable Converted partIn(ContextVersion version, Collection<Key> keys) {
    return valueIn(version);
  }

  /** Names the type for a message. */
  String typeName();

  /** Says whether {@link #valueIn} only converts text, so that a mere look may call it. */
  boolean isSafeToTry(ContextVersion version);

  /** Returns why it must not be written, or null if it may be. Only then is the rest called. */
  @Nullable String whyNotLive();

  /** Says whether it is left alone once it holds anything but its configured value. */
  default boolean yieldsToTheApp() {
    return false;
  }

  /** Returns what it holds now, or null if that can't be read. */
  @Nullable Converted read();

  /**
   * Says whether the objects that it holds have something that binding a version would not give
   * them again. It may throw as {@link #valueIn} does.
   */
  default boolean hasStateBeyond(ContextVersion version) {
    return false;
  }

  /**
   * Returns what to write for a converted value.
   *
   * @param own what it held before Lamina first wrote it
   * @param ownVersion the configuration of that time
   */
  default @Nullable Object merge(
      @Nullable Object value, @Nullable Object own, ContextVersion ownVersion, ContextVersion now) {
    return value;
  }

  /**
   * Returns a map with the changes that lead from one map to another, or null if it is not changed
   * entry by entry.
   */
  default @Nullable Converted withChanges(Map<?, ?> own, Map<?, ?> from, Map<?, ?> to) {
    return null;
  }

  /** Says whether what it holds agrees with a converted value. */
  default boolean holds(@Nullable Object held, @Nullable Object value) {
    return Contents.areSame(held, value);
  }

  void write(@Nullable Object value);

  /** Returns what puts back exactly that which it holds now. */
  Undo remember(ContextVersion now);

  /** Returns what an {@code applied} has to add. */
  default String caveat() {
    return "code that has copied the value keeps its copy";
  }
}
