package dev.lamina.cli.client;

import dev.lamina.runtime.internal.options.Option;
import dev.lamina.runtime.internal.options.Options;
import dev.lamina.runtime.internal.options.OptionsReader;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Works out from how a JVM was started why no agent in it takes commands. */
final class AgentAbsence {
  static final String AGENT = "-javaagent:([^=]*[/\\\\])?lamina[^=/\\\\]*\\.jar(=.*)?";

  private final List<String> flags;

  private final Map<String, String> variables;

  AgentAbsence(JvmOptions options, Map<String, String> variables) {
    this.flags = options.all();
    this.variables = variables;
  }

  boolean namesAgent() {
    return agentFlag().isPresent();
  }

  private Optional<String> agentFlag() {
    return flags.stream().filter(flag -> flag.matches(AGENT)).findFirst();
  }

  /** Returns cause and remedy, for a JVM that was given the agent. */
  String cause() {
    Options options = options();
    if (!options.isOn(Option.ENABLED)) {
      return "with enabled=false, the agent does nothing";
    } else if (options.is(Option.JMX, "off")) {
      return "with jmx=off, the agent takes no commands";
    } else if (flags.stream().anyMatch(AgentAbsence::startsSecurityManager)) {
      return "the agent has not started, most likely because the security manager denies it its"
          + " permissions; that JVM's stderr says what to grant";
    }
    return "the agent is still starting, or has failed and said why on that JVM's stderr";
  }

  private static boolean startsSecurityManager(String flag) {
    return flag.equals("-secmgr")
        || flag.matches("-Djava\\.security\\.manager(=(?!(dis)?allow$).*)?");
  }

  private Options options() {
    Map<String, String> properties = new HashMap<>();
    for (String flag : flags) {
      int equals = flag.indexOf('=');
      if (flag.startsWith("-D") && equals > 0) {
        properties.put(flag.substring(2, equals), flag.substring(equals + 1));
      }
    }
    String[] agent = agentFlag().orElse("").split("=", 2);
    return new OptionsReader()
        .agentArgument(agent.length == 2 ? agent[1] : null)
        .read(properties, variables);
  }
}
