package dev.lamina.runtime.internal.text;

/** A log for an engine whose messages nobody reads. */
public final class DiscardingLog implements Log {
  @Override
  public void warn(String line) {}

  @Override
  public void audit(String line) {}

  @Override
  public void detail(String line) {}
}
