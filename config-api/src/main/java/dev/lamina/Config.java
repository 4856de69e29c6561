package dev.lamina;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * A tree of settings, or one section of it. It is safe to use from any thread.
 *
 * <p>In a key, {@code :} and {@code .} both separate segments, and case, dashes and underscores
 * between words are ignored. Keys are relative to this section; the empty key is the section
 * itself. Each call sees one version of the tree. For several reads from one version, take a {@link
 * #snapshot()}.
 */
public interface Config {
  /**
   * Returns the text of a key.
   *
   * @throws ConfigException if the key has no value
   */
  String get(String key);

  /**
   * Binds a key or section to a type.
   *
   * @throws ConfigException listing every problem, if it is missing or does not fit
   */
  <T> T get(String key, Class<T> type);

  /** As {@link #get(String, Class)}, for a generic type. */
  <T> T get(String key, TypeOf<T> type);

  /** Returns the text of a key, if it has one. */
  Optional<String> find(String key);

  /**
   * Binds a key or section to a type, if it is set.
   *
   * @throws ConfigException if it is set and does not fit
   */
  <T> Optional<T> find(String key, Class<T> type);

  /** As {@link #find(String, Class)}, for a generic type. */
  <T> Optional<T> find(String key, TypeOf<T> type);

  /** Short for {@code get("ConnectionStrings:" + name)}. */
  String connectionString(String name);

  /** Returns the part of the tree below a key. It need not exist yet. */
  Config section(String key);

  /** Returns the names directly below this section, in file order; list items go by index. */
  List<String> children();

  /** Short for {@code section(key).children()}. */
  List<String> children(String key);

  /** Says what each layer holds for a key. Secrets are masked. */
  Explanation explain(String key);

  /**
   * Binds a section into an object that already exists, and returns that object. Members whose keys
   * are not set keep their values.
   *
   * @throws ConfigException if a value does not convert or breaks a constraint; the object is then
   *     as it was
   */
  <T> T bind(String key, T target);

  /**
   * Fills an object's {@link Setting} instance fields, inherited ones too, by the agent's rules.
   * This happens once: the fields do not follow later changes.
   *
   * @throws ConfigException listing every problem; no field has changed then
   */
  <T> T inject(T target);

  /** As {@link #inject(Object)}, for the static fields of a class. */
  void inject(Class<?> type);

  /**
   * Returns a typed value that follows changes. While it is in use, a change that would not bind is
   * refused.
   *
   * @throws ConfigException if the key is missing or does not fit now
   */
  <T> Live<T> live(String key, Class<T> type);

  /** As {@link #live(String, Class)}, for a generic type. */
  <T> Live<T> live(String key, TypeOf<T> type);

  /** Returns this section as it is now. The result never changes. */
  Config snapshot();

  /** Calls a listener after any key in this section has changed. */
  Subscription onChange(Consumer<Change> listener);

  /**
   * Calls a listener after a key, or any below it, has changed and all fields are set. Listeners
   * run in order on a thread of Lamina's. One that throws or hangs stops no reload.
   */
  Subscription onChange(String key, Consumer<Change> listener);

  /** Returns the top layers, which code and operators write to. */
  Overrides overrides();

  /** Returns the name of the environment, such as {@code Production}. */
  String environment();

  /** Returns what is wrong now, such as an edit that was refused. Warnings are included. */
  List<Problem> problems();
}
