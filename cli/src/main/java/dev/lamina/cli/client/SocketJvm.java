package dev.lamina.cli.client;

import dev.lamina.jmx.local.CommandSocket;
import dev.lamina.jmx.local.MessageChannel;
import dev.lamina.jmx.local.SocketOwners;
import dev.lamina.jmx.report.Failure;
import java.io.IOException;
import java.net.BindException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.FileOwnerAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;

/** A JVM on this machine that has connected to a Unix socket of ours. */
final class SocketJvm implements RunningJvm {
  /** The agent looks at least once a second, but its JVM may be paused, or still starting. */
  private static final Duration LONGEST_WAIT = Duration.ofSeconds(15);

  /** A JVM without the agent's thread gets only this long, in case it is just starting. */
  private static final Duration WAIT_WITHOUT_AGENT_THREAD = Duration.ofSeconds(3);

  /** No command waits this long, so an older socket was left by one that was killed. */
  private static final Duration STALE_SOCKET_AGE = LONGEST_WAIT.plusSeconds(1);

  private final SocketChannel channel;
  private final MessageChannel messages;

  private SocketJvm(SocketChannel channel) {
    this.channel = channel;
    this.messages = new MessageChannel(channel, 1 << 30);
  }

  static SocketJvm await(long pid) throws IOException {
    ProcessHandle process =
        ProcessHandle.of(pid)
            .orElseThrow(
                () ->
                    new IOException("there is no process " + pid + "; `lamina ps` lists the JVMs"));
    Path socket = Processes.socketOf(pid);
    UserPrincipal self;
    try {
      self = SocketOwners.self(socket.resolveSibling("."));
    } catch (IOException e) {
      throw notWritable(pid);
    }
    UserPrincipal user = userOf(process, self, socket);
    if (!Files.isWritable(socket.resolveSibling("."))) {
      throw notWritable(pid);
    }
    try (ServerSocketChannel server = bind(socket)) {
      // After Ctrl-C, the next command would wait for a socket that nobody listens on.
      Thread cleanUp = new Thread(() -> socket.toFile().delete());
      Runtime.getRuntime().addShutdownHook(cleanUp);
      try {
        if (socket.getFileSystem().supportedFileAttributeViews().contains("posix")
            && user.equals(self)) {
          Files.setPosixFilePermissions(socket, PosixFilePermissions.fromString("rw-------"));
        } else if (!user.equals(self)) {
          changeOwner(socket, user);
        }
        return accept(server, process, user);
      } finally {
        Runtime.getRuntime().removeShutdownHook(cleanUp);
        Files.deleteIfExists(socket);
      }
    }
  }

  private static IOException notWritable(long pid) {
    return new IOException(
        ("the folder " + CommandSocket.socketOf(pid).getParent() + " of process " + pid)
            + " is missing or not writable, and --pid needs a socket there; mount a writable one"
            + " (in Kubernetes an emptyDir, in Docker --tmpfs /tmp), or use --url");
  }

  /** Root's socket would be closed to the JVM. A link that took its place is not followed. */
  private static void changeOwner(Path socket, UserPrincipal user) throws IOException {
    Files.getFileAttributeView(socket, FileOwnerAttributeView.class, LinkOption.NOFOLLOW_LINKS)
        .setOwner(user);
  }

  private static UserPrincipal userOf(ProcessHandle process, UserPrincipal self, Path socket)
      throws IOException {
    Path entry = Path.of("/proc", String.valueOf(process.pid()));
    Optional<String> name = process.info().user();
    UserPrincipal user = self;
    if (Files.exists(entry)) {
      user = Files.getOwner(entry);
    } else if (name.isPresent()) {
      user =
          socket.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName(name.get());
    }
    if (!user.equals(self) && !self.getName().equals("root")) {
      throw new IOException(
          "process "
              + process.pid()
              + " belongs to "
              + user.getName()
              + "; run this as that user, or use --url");
    }
    return user;
  }

  /** Waits its turn behind another command for the same JVM. */
  private static ServerSocketChannel bind(Path socket) throws IOException {
    long deadline = System.nanoTime() + STALE_SOCKET_AGE.plusSeconds(2).toNanos();
    while (true) {
      ServerSocketChannel server = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
      try {
        return server.bind(UnixDomainSocketAddress.of(socket));
      } catch (IOException e) {
        server.close();
        if (!(e instanceof BindException) || System.nanoTime() - deadline > 0) {
          throw new IOException(
              "can't create "
                  + socket
                  + " ("
                  + e.getMessage()
                  + "); check that folder's space and rights, or use --url",
              e);
        }
      }
      try {
        if (SocketOwners.isOlderThan(socket, STALE_SOCKET_AGE)) {
          Files.delete(socket);
        }
      } catch (NoSuchFileException e) {
        // The other command has been answered.
      }
      LockSupport.parkNanos(50_000_000);
    }
  }

  private static SocketJvm accept(
      ServerSocketChannel server, ProcessHandle process, UserPrincipal user) throws IOException {
    long start = System.nanoTime();
    server.configureBlocking(false);
    try (Selector selector = Selector.open()) {
      server.register(selector, SelectionKey.OP_ACCEPT);
      while (true) {
        selector.select(key -> {}, 250);
        SocketChannel channel = server.accept();
        if (channel != null && SocketOwners.userOf(channel).orElse(user).equals(user)) {
          return new SocketJvm(channel);
        } else if (channel != null) {
          channel.close();
        }
        giveUpIfDue(process, Duration.ofNanos(System.nanoTime() - start));
      }
    }
  }

  private static void giveUpIfDue(ProcessHandle process, Duration waited) throws IOException {
    String name = "process " + process.pid();
    if (!process.isAlive()) {
      throw new IOException(name + " has ended");
    } else if (waited.compareTo(LONGEST_WAIT) > 0) {
      throw new IOException(name + " does not answer; it may be stopped or out of memory");
    } else if (waited.compareTo(WAIT_WITHOUT_AGENT_THREAD) > 0
        && !Processes.hasThread(process.pid(), CommandSocket.THREAD)) {
      throw new Failure.Thrown(Failure.Kind.NO_AGENT, name + Processes.whyNoAnswer(process));
    }
  }

  @Override
  public List<String> read(String type, String attribute) throws IOException {
    return ask(List.of(MessageChannel.READ, type, attribute));
  }

  @Override
  public String call(String type, String operation, String... arguments) throws IOException {
    List<String> request = new ArrayList<>(List.of(MessageChannel.CALL, type, operation));
    request.addAll(List.of(arguments));
    return String.join("\n", ask(request));
  }

  private List<String> ask(List<String> request) throws IOException {
    List<String> reply;
    try {
      messages.send(request);
      reply = messages.receive();
    } catch (IOException e) {
      throw new IOException(
          "the JVM hung up before it answered; see `lamina history` for what it did", e);
    }
    List<String> content = reply.stream().skip(1).toList();
    if (reply.equals(List.of(MessageChannel.REFUSED, MessageChannel.UNKNOWN_REQUEST))) {
      throw new Failure.Thrown(Failure.Kind.OLD_AGENT, MessageChannel.UNKNOWN_REQUEST);
    } else if (reply.indexOf(MessageChannel.REFUSED) == 0) {
      throw new IllegalArgumentException(String.join("\n", content));
    } else if (reply.indexOf(MessageChannel.DONE) != 0) {
      throw new Failure.Thrown(Failure.Kind.INTERNAL, String.join("\n", content));
    }
    return content;
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
