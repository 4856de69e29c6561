package dev.lamina.cli;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.override.ChangeRequest;
import dev.lamina.runtime.internal.override.ChangeRequest.Action;
import dev.lamina.runtime.internal.override.ChangeRequest.Value;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "set",
    header = "Override keys in a running JVM.",
    description =
        "When it returns, fields and log levels have changed. A value that the app can't bind is refused.",
    footer = {
      "  lamina set db:pool:maxSize 50 --for 10m --pid 4711",
      "  lamina set limits:low=5 limits:high=9 --reason \"ticket 17\" --pid shop --every",
      "  lamina set db:password --persist --pid 4711 < password.txt",
      "  lamina set greeting Hej --url shop-3:9010 --user ops",
      "  lamina set greeting Hej --fleet etcd://etcd1:2379/lamina/shop/"
    })
final class SetCommand extends ChangeCommand {
  @Parameters(
      index = "0",
      paramLabel = "KEY",
      description =
          "The key, in any spelling. Or KEY=VALUE, as often as there are keys to change together.")
  String key = "";

  @Parameters(
      index = "1..*",
      arity = "0..*",
      paramLabel = "VALUE",
      description = "Leave it out to type it unseen, or to pipe it in.")
  final List<String> words = new ArrayList<>();

  @CommandLine.Mixin final ForFlag expiry = new ForFlag();

  @CommandLine.Option(
      names = "--persist",
      description = "Keep it across restarts. The JVM needs the state option.")
  boolean persist;

  @Override
  public Integer call() throws IOException {
    String duration = expiry.duration;
    if (persist && duration != null) {
      throw badUsage("a persisted override never expires; give --for or --persist");
    }
    if (persist && jvmFlags.fleet.isGiven() && !jvmFlags.fleet.namesMembers()) {
      throw badUsage("a fleet's override lasts across restarts anyway; leave out --persist");
    }
    List<Value> values = equalsSignIn(key) >= 0 ? pairs() : List.of(new Value(key, value()));
    return change(
        duration != null
            ? ChangeRequest.set(Action.SET_FOR, values, ChangeRequest.durationOf(duration))
            : ChangeRequest.set(persist ? Action.PERSIST : Action.SET, values, null));
  }

  private String value() throws IOException {
    if (words.size() > 1) {
      throw badUsage(ErrorMessages.TOO_MANY);
    }
    return !words.isEmpty()
        ? words.get(0)
        : jvmFlags.isGiven() ? Terminal.readValue(key, invocation.in()) : "";
  }

  /** No message quotes a word, since it may be half of a password. */
  private List<Value> pairs() {
    Map<Key, Value> pairs = new LinkedHashMap<>();
    for (String word : Stream.concat(Stream.of(key), words.stream()).toList()) {
      int equals = equalsSignIn(word);
      if (equals < 0) {
        throw badUsage(
            "the first word is a pair of key and value, so each must be; put text with spaces in quotes, and a name with an equals sign in brackets");
      }
      Value pair = new Value(word.substring(0, equals), word.substring(equals + 1));
      if (pairs.put(Key.of(pair.key().strip()), pair) != null) {
        throw badUsage("one key is given twice; remove one");
      }
    }
    return List.copyOf(pairs.values());
  }

  /** Returns the place of the first one outside brackets, or -1. */
  private static int equalsSignIn(String word) {
    return Pattern.compile("\\[[^]]*]")
        .matcher(word)
        .replaceAll(part -> "_".repeat(part.group().length()))
        .indexOf('=');
  }
}
