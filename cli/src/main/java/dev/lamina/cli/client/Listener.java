package dev.lamina.cli.client;

import dev.lamina.jmx.local.Invitation;
import dev.lamina.jmx.local.SocketOwners;
import java.io.Closeable;
import java.io.IOException;
import java.net.BindException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.AclEntry;
import java.nio.file.attribute.AclEntryPermission;
import java.nio.file.attribute.AclEntryType;
import java.nio.file.attribute.AclFileAttributeView;
import java.nio.file.attribute.FileOwnerAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Where a command waits for one JVM: a server socket, and the file that the agent looks for. */
abstract class Listener implements Closeable {
  /** The agent looks at least once a second, but its JVM may be paused, or still starting. */
  static final Duration LONGEST_WAIT = Duration.ofSeconds(15);

  /** No command waits this long, so an older file was left by one that was killed. */
  private static final Duration STALE_AGE = LONGEST_WAIT.plusSeconds(1);

  final ServerSocketChannel server;
  final Path file;

  /** After Ctrl-C, the next command would wait behind a file that nobody listens at. */
  private @Nullable Thread cleanUp;

  private Listener(ServerSocketChannel server, Path file) {
    this.server = server;
    this.file = file;
  }

  /** Creates the file, and fails if it exists. */
  abstract void create() throws IOException;

  /** Makes the new file one that the JVM's user, and nobody else, can follow. */
  abstract void offer() throws IOException;

  abstract boolean admits(SocketChannel channel) throws IOException;

  static Listener onUnixSocket(Path socket, UserPrincipal user, UserPrincipal self)
      throws IOException {
    ServerSocketChannel unix;
    try {
      unix = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
    } catch (UnsupportedOperationException e) {
      throw new IOException("this system has no Unix sockets; use --url", e);
    }
    return new Listener(unix, socket) {
      @Override
      void create() throws IOException {
        server.bind(UnixDomainSocketAddress.of(file));
      }

      @Override
      void offer() throws IOException {
        if (isPosix() && user.equals(self)) {
          Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
        } else {
          changeOwner(user);
        }
      }

      @Override
      boolean admits(SocketChannel channel) throws IOException {
        return SocketOwners.userOf(channel).orElse(user).equals(user);
      }
    }.open();
  }

  static Listener onLoopback(Path invitationFile, UserPrincipal user) throws IOException {
    ServerSocketChannel tcp = ServerSocketChannel.open(StandardProtocolFamily.INET);
    Invitation invitation = Invitation.to(tcp.bind(Invitation.loopback(0)).socket().getLocalPort());
    return new Listener(tcp, invitationFile) {
      @Override
      void create() throws IOException {
        Files.createFile(file);
      }

      @Override
      void offer() throws IOException {
        changeOwner(user);
        if (isPosix()) {
          Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
        } else {
          AclEntry all =
              AclEntry.newBuilder()
                  .setType(AclEntryType.ALLOW)
                  .setPrincipal(user)
                  .setPermissions(EnumSet.allOf(AclEntryPermission.class))
                  .build();
          Files.getFileAttributeView(file, AclFileAttributeView.class).setAcl(List.of(all));
        }
        Files.write(file, invitation.content(), StandardOpenOption.WRITE);
      }

      @Override
      boolean admits(SocketChannel channel) {
        return invitation.admits(channel);
      }
    }.open();
  }

  final Listener open() throws IOException {
    try {
      createInTurn();
      cleanUp = new Thread(() -> file.toFile().delete());
      Runtime.getRuntime().addShutdownHook(cleanUp);
      offer();
      return this;
    } catch (IOException | RuntimeException e) {
      close();
      throw e;
    }
  }

  /** Waits its turn behind another command for the same JVM. */
  private void createInTurn() throws IOException {
    long deadline = System.nanoTime() + STALE_AGE.plusSeconds(2).toNanos();
    while (true) {
      try {
        create();
        return;
      } catch (IOException e) {
        // Windows denies access to a deleted file for as long as the agent has it open.
        boolean isTaken =
            e instanceof BindException
                || e instanceof FileAlreadyExistsException
                || e instanceof AccessDeniedException;
        if (!isTaken || System.nanoTime() - deadline > 0) {
          throw new IOException(
              "can't create "
                  + file
                  + " ("
                  + e.getMessage()
                  + "); check that folder's space and rights, or use --url",
              e);
        }
      }
      try {
        if (SocketOwners.isOlderThan(file, STALE_AGE)) {
          Files.delete(file);
        }
      } catch (IOException goneOrNotOurs) {
        // The next try tells which.
      }
      LockSupport.parkNanos(50_000_000);
    }
  }

  final boolean isPosix() {
    return file.getFileSystem().supportedFileAttributeViews().contains("posix");
  }

  /**
   * The agent trusts a file of its own user, whereas this one may be root's, or from an elevated
   * prompt on Windows the administrators'. A link that took its place is not followed.
   */
  final void changeOwner(UserPrincipal user) throws IOException {
    FileOwnerAttributeView view =
        Files.getFileAttributeView(file, FileOwnerAttributeView.class, LinkOption.NOFOLLOW_LINKS);
    view.setOwner(user);
  }

  final void register(Selector selector) throws IOException {
    server.configureBlocking(false);
    server.register(selector, SelectionKey.OP_ACCEPT);
  }

  /** Returns the JVM's connection, or null if it has not come yet. */
  final @Nullable SocketChannel poll() throws IOException {
    SocketChannel channel = server.accept();
    if (channel == null || admits(channel)) {
      return channel;
    }
    channel.close();
    return null;
  }

  @Override
  public final void close() throws IOException {
    try (server) {
      if (cleanUp != null) {
        Runtime.getRuntime().removeShutdownHook(cleanUp);
        // A virus scanner may hold the file, which must not fail a command that has its JVM.
        file.toFile().delete();
      }
    }
  }
}
