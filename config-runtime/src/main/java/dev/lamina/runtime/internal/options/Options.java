package dev.lamina.runtime.internal.options;

import dev.lamina.runtime.internal.text.Durations;
import dev.lamina.runtime.internal.text.Fault;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The options in effect. A bad value is among the {@link #faults()}, and its default stands in. */
public final class Options {
  private final Map<Option, List<String>> values;
  private final List<Fault> faults;

  Options(Map<Option, List<String>> values, List<Fault> faults) {
    this.values = values;
    this.faults = faults;
  }

  public List<Fault> faults() {
    return faults;
  }

  public boolean isGiven(Option option) {
    return values.containsKey(option);
  }

  /** Returns the values of a repeated option, without any default. */
  public List<String> all(Option option) {
    return values.getOrDefault(option, List.of());
  }

  public String text(Option option) {
    List<String> all = all(option);
    return all.isEmpty() ? option.fallback() : all.get(all.size() - 1);
  }

  public boolean is(Option option, String value) {
    return text(option).equalsIgnoreCase(value);
  }

  /** Says whether the app's own configuration is shown to operators. */
  public boolean observesApp() {
    for (String location : all(Option.OBSERVE)) {
      if (location.equalsIgnoreCase("none")) {
        return false;
      }
    }
    return !is(Option.JMX, "off");
  }

  public boolean isOn(Option option) {
    return is(option, "true");
  }

  public Duration duration(Option option) {
    return Durations.parse(text(option));
  }

  /** Returns the absolute base of relative paths. */
  public Path directory() {
    return Path.of(text(Option.DIR)).toAbsolutePath();
  }

  /** Returns an option that is a path, relative to {@link #directory()}. */
  public @Nullable Path path(Option option) {
    return isGiven(option) ? directory().resolve(text(option)) : null;
  }

  public @Nullable Charset encoding() {
    return isGiven(Option.ENCODING) ? Charset.forName(text(Option.ENCODING)) : null;
  }
}
