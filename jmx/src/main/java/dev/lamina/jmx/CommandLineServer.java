package dev.lamina.jmx;

import dev.lamina.jmx.local.Invitation;
import dev.lamina.jmx.local.MessageChannel;
import dev.lamina.jmx.local.SocketOwners;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.notify.Caller;
import dev.lamina.runtime.internal.observe.NamedFiles;
import dev.lamina.runtime.internal.watch.Threads;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.UserPrincipal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Answers the command line, with the attributes and operations of the MBeans but no MBean server.
 * The app never listens: it connects to the socket that a waiting command has made.
 */
public final class CommandLineServer {
  private static final int MOST_AT_ONCE = 4;
  private static final int LONGEST_REQUEST = 1 << 20;
  private static final Duration STALE_SOCKET_AGE = Duration.ofMinutes(1);

  private final List<MBeanDefinition> beans;
  private final Semaphore freeThreads = new Semaphore(MOST_AT_ONCE);
  private @Nullable UserPrincipal self;

  public CommandLineServer(Engine engine, Loggers loggers, @Nullable NamedFiles files) {
    ConfigOperations config = new ConfigOperations(engine);
    beans =
        List.of(
            config.bean(),
            LoggingOperations.bean(config, loggers),
            ReportOperations.bean(engine, loggers),
            filesBean(engine, files));
  }

  /** It is no MBean, since a JMX user could then read files that only the JVM's user may. */
  private static MBeanDefinition filesBean(Engine engine, @Nullable NamedFiles files) {
    MBeanDefinition.Operation observe =
        new MBeanDefinition.Operation(
            "observe",
            "Shows a further file of the app's",
            true,
            List.of(new MBeanDefinition.Parameter("location", "As for the option observe")),
            (caller, given) -> {
              if (files == null) {
                throw new IllegalArgumentException(
                    "the JVM was started with observe=none, which only a restart changes");
              }
              String name = files.observe(given.get(0));
              engine.operatorView().appChanged();
              return name;
            });
    return new MBeanDefinition("Files", "The app's own files", List.of(), List.of(observe));
  }

  /** Serves the command at a socket on a new thread, if it is run by this JVM's user or root. */
  public void answer(Path socket) {
    answer(socket, false);
  }

  /** Does the same for a command that has written an {@link Invitation}. */
  public void answerInvitation(Path file) {
    answer(file, true);
  }

  private void answer(Path file, boolean isInvitation) {
    if (freeThreads.tryAcquire()) {
      try {
        Threads.daemon("lamina-command", () -> serve(file, isInvitation)).start();
      } catch (RuntimeException | Error noThread) {
        freeThreads.release();
        throw noThread;
      }
    }
  }

  private void serve(Path file, boolean isInvitation) {
    try {
      UserPrincipal owner = Files.getOwner(file, LinkOption.NOFOLLOW_LINKS);
      if (!isTrusted(owner, file)) {
        return;
      }
      // A command that was killed leaves its file behind, and each look would find it again.
      if (SocketOwners.isOlderThan(file, STALE_SOCKET_AGE)) {
        Files.deleteIfExists(file);
        return;
      }
      try (SocketChannel channel =
          isInvitation
              ? Invitation.read(file).follow()
              : SocketChannel.open(UnixDomainSocketAddress.of(file))) {
        // The file may have been replaced since its owner was read.
        UserPrincipal peer = SocketOwners.userOf(channel).orElse(owner);
        if (isTrusted(peer, file)) {
          answerRequests(
              new MessageChannel(channel, LONGEST_REQUEST),
              new Caller(peer.getName(), "command line"));
        }
      }
    } catch (IOException | RuntimeException e) {
      // The command has ended or given up, and tells its own user so.
    } finally {
      freeThreads.release();
    }
  }

  private synchronized boolean isTrusted(UserPrincipal user, Path socket) throws IOException {
    if (self == null) {
      self = SocketOwners.self(socket.resolveSibling("."));
    }
    return user.equals(self) || user.getName().equals("root");
  }

  private void answerRequests(MessageChannel messages, Caller caller) throws IOException {
    boolean isLocked = isAttachDisabled();
    while (true) {
      List<String> request = messages.receive();
      List<String> reply = new ArrayList<>(List.of(MessageChannel.DONE));
      try {
        if (isLocked) {
          throw new IllegalArgumentException(
              "the JVM was started with -XX:+DisableAttachMechanism, which shuts out local tools; use --url");
        }
        reply.addAll(MessageChannel.texts(perform(caller, request)));
      } catch (IllegalArgumentException | IllegalStateException e) {
        reply =
            List.of(
                e instanceof IllegalArgumentException
                    ? MessageChannel.REFUSED
                    : MessageChannel.FAILED,
                String.valueOf(e.getMessage()));
      }
      messages.send(reply);
    }
  }

  private static boolean isAttachDisabled() {
    if (ModuleLayer.boot().findModule("java.management").isEmpty()) {
      return false;
    }
    List<String> flags = ManagementFactory.getRuntimeMXBean().getInputArguments();
    return flags.lastIndexOf("-XX:+DisableAttachMechanism")
        > flags.lastIndexOf("-XX:-DisableAttachMechanism");
  }

  /** A request is the verb, the MBean's type, the attribute or operation, and any arguments. */
  private @Nullable Object perform(Caller caller, List<String> request) {
    Supplier<IllegalArgumentException> unknown =
        () -> new IllegalArgumentException(MessageChannel.UNKNOWN_REQUEST);
    MBeanDefinition bean =
        beans.stream()
            .filter(one -> request.size() >= 3 && one.type().equals(request.get(1)))
            .findFirst()
            .orElseThrow(unknown);
    if (request.get(0).equals(MessageChannel.READ)) {
      return ClientErrors.sanitize(bean.attribute(request.get(2)).orElseThrow(unknown).value());
    }
    List<String> arguments = request.subList(3, request.size());
    return bean.operation(request.get(2), arguments.size())
        .orElseThrow(unknown)
        .call(caller, arguments);
  }
}
