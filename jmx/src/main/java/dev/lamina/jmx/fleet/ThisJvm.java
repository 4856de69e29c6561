package dev.lamina.jmx.fleet;

import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.spi.SourceContext;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;

/** How this JVM is known in its fleet. */
public final class ThisJvm {
  public static final String NAME = "Lamina:Fleet:Name";

  private ThisJvm() {}

  static Registration registration(SourceContext settings) {
    String host = hostName();
    ProcessHandle process = ProcessHandle.current();
    // The arguments are left out, since they may hold secrets.
    String app =
        System.getProperty("sun.java.command", "")
            .replaceFirst("(?s) .*", "")
            .replaceFirst(".*[/\\\\]", "");
    return new Registration(
        HexFormat.of()
            .toHexDigits(
                ThreadLocalRandom.current().nextLong()
                    ^ process.pid()
                    ^ ((long) host.hashCode() << 32)),
        SafeText.brief(
            settings
                .setting(NAME)
                .map(String::strip)
                .filter(name -> !name.isEmpty())
                .orElse(host + ":" + process.pid())),
        host,
        process.pid(),
        app,
        process.info().startInstant().orElseGet(Instant::now).truncatedTo(ChronoUnit.SECONDS));
  }

  private static String hostName() {
    try {
      return InetAddress.getLocalHost().getHostName();
    } catch (UnknownHostException notInDns) {
      return Objects.requireNonNullElse(System.getenv("HOSTNAME"), "unknown");
    }
  }
}
