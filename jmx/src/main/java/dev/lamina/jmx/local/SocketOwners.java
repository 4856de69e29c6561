package dev.lamina.jmx.local;

import java.io.IOException;
import java.net.SocketOption;
import java.nio.channels.SocketChannel;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.UserPrincipal;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/** Tells who is at the other end of a Unix socket, as the operating system vouches for it. */
public final class SocketOwners {
  private SocketOwners() {}

  /** Returns nothing on Windows, and in a runtime without the {@code jdk.net} module. */
  public static Optional<UserPrincipal> userOf(SocketChannel channel) throws IOException {
    for (SocketOption<?> option : channel.supportedOptions()) {
      if (option.name().equals("SO_PEERCRED")) {
        return Optional.of(((jdk.net.UnixDomainPrincipal) channel.getOption(option)).user());
      }
    }
    return Optional.empty();
  }

  /** Returns this process's user. In a container it may have no name to be looked up by. */
  public static UserPrincipal self(Path writableFolder) throws IOException {
    // A JVM that may not write to /tmp can still answer a command of root's.
    if (Platform.HAS_PROC) {
      return Files.getOwner(Path.of("/proc/self"));
    }
    // The files of an elevated process belong to the administrators, and not to its user.
    Optional<String> name =
        Platform.IS_WINDOWS ? ProcessHandle.current().info().user() : Optional.empty();
    if (name.isPresent()) {
      return named(name.get());
    }
    // Files.createTempFile is avoided, because it would set up the app's security providers.
    Path probe = Files.createFile(writableFolder.resolve(".lamina_probe" + System.nanoTime()));
    try {
      return Files.getOwner(probe);
    } finally {
      Files.delete(probe);
    }
  }

  public static UserPrincipal named(String name) throws IOException {
    return FileSystems.getDefault().getUserPrincipalLookupService().lookupPrincipalByName(name);
  }

  public static boolean isOlderThan(Path file, Duration age) throws IOException {
    Instant made = Files.getLastModifiedTime(file, LinkOption.NOFOLLOW_LINKS).toInstant();
    return made.plus(age).isBefore(Instant.now());
  }
}
