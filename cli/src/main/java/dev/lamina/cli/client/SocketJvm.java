package dev.lamina.cli.client;

import dev.lamina.jmx.local.CommandSocket;
import dev.lamina.jmx.local.Invitation;
import dev.lamina.jmx.local.MessageChannel;
import dev.lamina.jmx.local.Platform;
import dev.lamina.jmx.local.SocketOwners;
import dev.lamina.jmx.report.Failure;
import java.io.IOException;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.UserPrincipal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A JVM on this machine that has connected to a socket of ours. */
final class SocketJvm implements RunningJvm {
  /** A JVM that shows no sign of the agent gets only this long, in case it is just starting. */
  private static final Duration WAIT_WITHOUT_AGENT = Duration.ofSeconds(3);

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
    return Platform.IS_WINDOWS ? invite(process) : awaitAtSocket(process);
  }

  private static SocketJvm awaitAtSocket(ProcessHandle process) throws IOException {
    Path socket = Processes.socketOf(process);
    UserPrincipal self;
    try {
      self = SocketOwners.self(socket.resolveSibling("."));
    } catch (IOException e) {
      throw notWritable(process.pid());
    }
    UserPrincipal user = userOf(process, self);
    if (!Files.isWritable(socket.resolveSibling("."))) {
      throw notWritable(process.pid());
    }
    try (Listener listener = Listener.onUnixSocket(socket, user, self)) {
      return accept(List.of(listener), process, "");
    }
  }

  /** An agent that has not announced itself may be of a release that knows only the socket. */
  private static SocketJvm invite(ProcessHandle process) throws IOException {
    Path file = Invitation.fileOf(process.pid()).toPath();
    UserPrincipal user = userOf(process, SocketOwners.self(file.resolveSibling(".")));
    try (Listener invitation = Listener.onLoopback(file, user)) {
      if (Processes.showsAgent(process)) {
        return accept(List.of(invitation), process, "");
      }
      Listener socket;
      try {
        socket = Listener.onUnixSocket(Processes.socketOf(process), user, user);
      } catch (IOException | InvalidPathException e) {
        return accept(
            List.of(invitation),
            process,
            "\nif it has an agent of 0.1.0, that can't answer, since " + e.getMessage());
      }
      try (socket) {
        return accept(List.of(invitation, socket), process, "");
      }
    }
  }

  private static IOException notWritable(long pid) {
    return new IOException(
        ("the folder " + CommandSocket.socketOf(pid).getParent() + " of process " + pid)
            + " is missing or not writable, and --pid needs a socket there; mount a writable one"
            + " (in Kubernetes an emptyDir, in Docker --tmpfs /tmp), or use --url");
  }

  private static UserPrincipal userOf(ProcessHandle process, UserPrincipal self)
      throws IOException {
    Optional<String> name = process.info().user();
    UserPrincipal user = self;
    if (Platform.HAS_PROC) {
      user = Files.getOwner(Path.of("/proc", String.valueOf(process.pid())));
    } else if (name.isPresent()) {
      user = SocketOwners.named(name.get());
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

  /** Takes what to add to the message for a process that seems to have no agent. */
  static SocketJvm accept(List<Listener> listeners, ProcessHandle process, String note)
      throws IOException {
    long start = System.nanoTime();
    try (Selector selector = Selector.open()) {
      for (Listener listener : listeners) {
        listener.register(selector);
      }
      while (true) {
        selector.select(key -> {}, 250);
        for (Listener listener : listeners) {
          SocketChannel channel = listener.poll();
          if (channel != null) {
            return new SocketJvm(channel);
          }
        }
        giveUpIfDue(process, Duration.ofNanos(System.nanoTime() - start), note);
      }
    }
  }

  private static void giveUpIfDue(ProcessHandle process, Duration waited, String note)
      throws IOException {
    String name = "process " + process.pid();
    if (!process.isAlive()) {
      throw new IOException(name + " has ended");
    } else if (waited.compareTo(Listener.LONGEST_WAIT) > 0) {
      throw new IOException(name + " does not answer; it may be stopped or out of memory");
    } else if (waited.compareTo(WAIT_WITHOUT_AGENT) > 0 && !Processes.takesCommands(process)) {
      throw new Failure.Thrown(Failure.Kind.NO_AGENT, name + Processes.whyNoAnswer(process) + note);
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
