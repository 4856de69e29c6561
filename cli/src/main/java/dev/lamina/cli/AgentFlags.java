package dev.lamina.cli;

import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.options.OptionsReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Every option of the agent as a flag: {@code envPrefix} is {@code --env-prefix}. */
final class AgentFlags {
  /** Marks the commands that have these flags. */
  interface Accepted {}

  record Given(Option option, String value) {}

  private AgentFlags() {}

  static void addTo(CommandSpec command) {
    for (Option option : optionsOf(command)) {
      String flag = flagOf(option);
      String fallback = option.fallback().isEmpty() ? "" : " (default: " + option.fallback() + ")";
      OptionSpec.Builder builder =
          OptionSpec.builder(flag)
              .description(option.description().replace("`", "") + fallback + ".")
              .paramLabel(labelOf(option));
      if (option.fallback().equals("true") || option.fallback().equals("false")) {
        builder.type(boolean.class).arity("0..1").fallbackValue("true");
      } else {
        builder.type(option.isRepeatable() ? String[].class : String.class).arity("1");
      }
      command.addOption(builder.build());
    }
  }

  /**
   * Only for {@code attach} is {@code --fleet} the agent's option. Elsewhere it names the JVMs to
   * ask.
   */
  private static List<Option> optionsOf(CommandSpec command) {
    return Stream.of(Option.values())
        .filter(option -> option != Option.FLEET || command.name().equals("attach"))
        .toList();
  }

  static String flagOf(Option option) {
    return "--" + option.label().replaceAll("([A-Z])", "-$1").toLowerCase(Locale.ROOT);
  }

  private static String labelOf(Option option) {
    return switch (option) {
      case DIR, STATE, EXTENSIONS -> "DIR";
      case KEY_FILE -> "FILE";
      case DEBOUNCE, POLL -> "DURATION";
      case WATCH, STRICT, ENABLED, VERBOSE -> "true|false";
      case ENVIRONMENT, ENCODING -> "NAME";
      case MASK, UNMASK, UNMASK_SOURCE -> "PATTERN";
      case OBSERVE -> "FILE";
      case FLEET -> "URL";
      default -> "VALUE";
    };
  }

  /** Returns the options that were given, repeated ones in their order. */
  static List<Given> given(CommandSpec command) {
    List<Given> given = new ArrayList<>();
    for (Option option : optionsOf(command)) {
      OptionSpec flag = command.commandLine().getParseResult().matchedOption(flagOf(option));
      Object value = flag == null ? new String[0] : flag.<Object>getValue();
      for (String text : value instanceof String[] all ? all : new String[] {value.toString()}) {
        given.add(new Given(option, text));
      }
    }
    return given;
  }

  /** Returns a reader that has the given flags. */
  static OptionsReader reader(CommandSpec command) {
    OptionsReader reader = new OptionsReader();
    given(command).forEach(one -> reader.add(one.option().label(), one.value(), "command line"));
    return reader;
  }
}
