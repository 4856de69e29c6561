package dev.lamina.runtime.internal.text;

/** Where Lamina's own messages go: stderr under the agent, SLF4J in the library. */
public interface Log {
  /** Reports a problem. */
  void warn(String line);

  /** Records who changed what. */
  void audit(String line);

  /** Says what is going on, for the {@code verbose} option. */
  void detail(String line);
}
