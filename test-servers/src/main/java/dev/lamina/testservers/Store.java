package dev.lamina.testservers;

import java.time.Duration;
import java.util.Map;

/** What a test of outages needs from any store. */
public interface Store extends AutoCloseable {
  /** Returns the value for the {@code source} option. */
  String location();

  /** Sets keys, written with colons, in one transaction. */
  void set(Map<String, String> values);

  /** Returns the processor time that the server has used. It works on Linux only. */
  Duration cpuTime();

  /** Ends the server as a crash would. */
  void kill();

  /** Starts what is not running, with its data and ports, and waits until it serves. */
  void restart();

  @Override
  void close();
}
