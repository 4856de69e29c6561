package dev.lamina.runtime.internal.keys;

/** The sizes past which input is refused. */
public final class Limits {
  public static final int FILE_BYTES = 16 << 20;
  public static final int LEVELS = 64;
  public static final int KEYS = 1_000_000;
  public static final int EXPANDED_CHARS = 1 << 20;
  public static final int ALL_EXPANDED_CHARS = 32 << 20;
  public static final int PLACEHOLDER_CHAIN = 256;
  public static final int OVERRIDE_BYTES = 64 << 10;
  public static final int OVERRIDES = 10_000;
  public static final int HISTORY = 1000;

  /** How many problems one file or one binding reports. */
  public static final int PROBLEMS = 100;

  public static final String TOO_DEEP =
      "keys nest deeper than the limit of 64 levels; flatten them";
  public static final String TOO_MANY_KEYS =
      "there are more than the limit of 1,000,000 keys; keep bulk data out of the configuration";
  public static final String TOO_LARGE =
      "the file is larger than the limit of 16 MiB; split it, or keep bulk data elsewhere";

  private Limits() {}
}
