package dev.lamina.runtime.internal.options;

import dev.lamina.runtime.internal.store.etcd.Etcd;
import dev.lamina.runtime.internal.text.Durations;
import dev.lamina.runtime.internal.text.SafeText;
import java.nio.charset.Charset;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Checks the value of an option. */
final class OptionValues {
  private OptionValues() {}

  /** Returns cause and remedy, or null if the value is fine. */
  static @Nullable String complaint(Option option, String value) {
    return switch (option) {
      case LISTS -> oneOf(value, List.of("replace", "merge"));
      case BEANS -> oneOf(value, List.of("overrides", "live", "off"));
      case ENV_NAMES -> oneOf(value, List.of("exact", "relaxed"));
      case CHECK -> oneOf(value, List.of("off", "start"));
      case FLEET -> Etcd.complaintOn(value);
      case JMX -> oneOf(value, List.of("auto", "eager", "off"));
      case WATCH, STRICT, ENABLED, VERBOSE -> oneOf(value, List.of("true", "false"));
      case DEBOUNCE, POLL -> duration(value, option == Option.POLL);
      case ENCODING -> charset(value);
      case SWITCH ->
          value.startsWith("-") && value.indexOf('=') > 1 && !value.endsWith("=")
              ? null
              : quote(value) + " is no mapping; write -p=server:port or --port=server:port";
      case DIR, STATE, KEY_FILE, EXTENSIONS -> path(value);
      case ENVIRONMENT ->
          value.contains("/") || value.contains("\\")
              ? quote(value) + " can't be part of a file name; use a word such as Staging"
              : null;
      case SOURCE, ENV_PREFIX, OVERRIDES, MASK, UNMASK, UNMASK_SOURCE, OBSERVE -> null;
    };
  }

  private static @Nullable String oneOf(String value, List<String> allowed) {
    return allowed.contains(value.toLowerCase(Locale.ROOT))
        ? null
        : quote(value) + " is not allowed; write " + String.join(" or ", allowed);
  }

  private static @Nullable String duration(String value, boolean mustBePositive) {
    try {
      Duration duration = Durations.parse(value);
      if (duration.isNegative() || duration.toDays() > 365) {
        return quote(value) + " is out of range; write a duration such as 2s";
      }
      return mustBePositive && duration.toMillis() == 0
          ? quote(value) + " is too short; write 1ms or more, or use watch=false"
          : null;
    } catch (IllegalArgumentException e) {
      return quote(value) + " " + e.getMessage();
    }
  }

  private static @Nullable String charset(String value) {
    try {
      Charset unused = Charset.forName(value);
      return null;
    } catch (IllegalArgumentException e) {
      return quote(value) + " is no charset of this JVM; write one such as GBK or windows-1251";
    }
  }

  private static @Nullable String path(String value) {
    try {
      Path unused = Path.of(value);
      return null;
    } catch (InvalidPathException e) {
      return quote(value) + " is no path on this system; check its characters and the locale";
    }
  }

  private static String quote(String value) {
    return '"' + SafeText.brief(value) + '"';
  }
}
