package dev.lamina.cli;

import dev.lamina.cli.client.AttachChecks;
import dev.lamina.cli.client.RunningJvm;
import java.io.File;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;

@Command(
    name = "console",
    header = "Open JConsole with the Lamina tab.",
    description =
        "It shows keys, origins, readers, loggers and history, and changes values and levels. Without --pid or --url, JConsole asks which JVM.",
    footer = {"  lamina console --pid shop.jar", "  lamina console --url shop-3:9010"})
final class ConsoleCommand extends Subcommand {
  @CommandLine.Option(
      names = "--pid",
      paramLabel = "PID|NAME",
      converter = PidOrName.Converter.class,
      description =
          "A JVM of your own on this machine. JConsole starts the JDK's local JMX connector in it.")
  @Nullable PidOrName pid;

  @CommandLine.Option(
      names = "--url",
      paramLabel = "HOST:PORT",
      description = "A JMX connector, or a whole service:jmx: address.")
  @Nullable String url;

  @Override
  public Integer call() throws IOException, URISyntaxException, InterruptedException {
    if (pid != null && url != null) {
      throw badUsage("--pid needs no --url; give one way or the other");
    }
    List<String> target = target();
    String jar = AttachCommand.agentJar().toString();
    if (jar.contains("%") || jar.contains("#") || jar.contains(File.pathSeparator)) {
      throw new IOException(
          jar
              + ": JConsole can't load a plug-in from a path with %, # or "
              + File.pathSeparator
              + " in it; copy the jar to another folder");
    }
    requireDisplay(invocation.process().variables());
    List<String> command = new ArrayList<>(List.of(jconsole().toString(), "-pluginpath", jar));
    // As for the other commands, the trust store for TLS is given before -jar.
    for (String name : List.of("javax.net.ssl.trustStore", "javax.net.ssl.trustStoreType")) {
      if (System.getProperty(name) != null) {
        command.add("-J-D" + name + "=" + System.getProperty(name));
      }
    }
    if (url != null && RunningJvm.needsLogin(url)) {
      // JConsole takes no login from its caller, and would only show that the connection fails.
      print("That JVM needs a login. In JConsole, choose Remote Process, and give it with " + url);
    } else {
      command.addAll(target);
    }
    if (pid != null) {
      print(
          "JConsole tries TLS first, which a local JVM does not offer. Choose \"Insecure connection\".");
    }
    return new ProcessBuilder(command).inheritIO().start().waitFor() == 0 ? OK : PROBLEM;
  }

  private List<String> target() throws IOException {
    if (pid != null) {
      long number = pid.amongJvmsWithAgent(false).get(0);
      new AttachChecks(number).requireThatItCanBeReached();
      return List.of(String.valueOf(number));
    }
    return url == null ? List.of() : List.of(RunningJvm.addressOf(url));
  }

  private static void requireDisplay(Map<String, String> variables) throws IOException {
    boolean usesX11 = !System.getProperty("os.name").matches("(Windows|Mac).*");
    if (usesX11 && variables.getOrDefault("DISPLAY", "").isBlank()) {
      throw new IOException(
          "there is no display for JConsole; run this with --url on your own desktop, or use `lamina show`");
    }
  }

  private static Path jconsole() throws IOException {
    Path bin = Path.of(System.getProperty("java.home"), "bin");
    for (String name : List.of("jconsole", "jconsole.exe")) {
      if (Files.isExecutable(bin.resolve(name))) {
        return bin.resolve(name);
      }
    }
    throw new IOException(
        "there is no jconsole in " + bin + "; run this command with a JDK that is not headless");
  }
}
