package dev.lamina.cli.client;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.lamina.jmx.local.Invitation;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.Arrays;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The way in on Windows, which works the same on any system. */
class InvitationTest {
  private Path file;

  @BeforeEach
  void name(@TempDir Path folder) {
    file = folder.resolve("invitation");
  }

  private Listener listen() throws IOException {
    return Listener.onLoopback(file, Files.getOwner(file.resolveSibling(".")));
  }

  private static <T> FutureTask<T> meanwhile(Callable<T> work) {
    FutureTask<T> task = new FutureTask<>(work);
    new Thread(task).start();
    return task;
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void onlyTheUserCanReadItAndOnlyThisMachineConnect() throws IOException {
    try (Listener listener = listen()) {
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
          .isEqualTo("rw-------");
      assertThat(listener.server.socket().getInetAddress().isLoopbackAddress()).isTrue();
    }
    assertThat(file).doesNotExist();
  }

  @Test
  void strangersLearnNothingAndTheJvmStillGetsIn() throws Exception {
    try (Listener listener = listen();
        SocketChannel silent = SocketChannel.open(listener.server.getLocalAddress());
        SocketChannel guessing = SocketChannel.open(listener.server.getLocalAddress())) {
      guessing.write(ByteBuffer.wrap("0".repeat(32).getBytes(US_ASCII)));
      assertThat(listener.poll()).isNull();
      assertThat(listener.poll()).isNull();
      assertThat(silent.read(ByteBuffer.allocate(1))).isEqualTo(-1);
      assertThat(guessing.read(ByteBuffer.allocate(1))).isEqualTo(-1);

      FutureTask<SocketChannel> agent = meanwhile(() -> Invitation.read(file).follow());
      try (SocketChannel admitted = Objects.requireNonNull(listener.poll());
          SocketChannel agents = agent.get()) {
        assertThat(admitted.getRemoteAddress()).isEqualTo(agents.getLocalAddress());
      }
    }
  }

  @Test
  void theAgentLeavesAProgramThatHasTakenOverThePort() throws Exception {
    try (ServerSocketChannel other = ServerSocketChannel.open().bind(Invitation.loopback(0))) {
      FutureTask<Integer> echo =
          meanwhile(
              () -> {
                try (SocketChannel channel = other.accept()) {
                  byte[] word = channel.socket().getInputStream().readNBytes(32);
                  return channel.write(ByteBuffer.wrap(word));
                }
              });
      assertThatIOException()
          .isThrownBy(Invitation.to(other.socket().getLocalPort())::follow)
          .withMessageContaining("another program");
      assertThat(echo.get()).isEqualTo(32);
    }
  }

  @Test
  void aFileThatIsHalfWrittenIsNotFollowed() throws IOException {
    byte[] whole = Invitation.to(4711).content();
    for (int length = 0; length < whole.length; length++) {
      Files.write(file, Arrays.copyOf(whole, length));
      assertThatIOException().isThrownBy(() -> Invitation.read(file));
    }
  }

  @Test
  void theFileOfAKilledCommandIsReplaced() throws IOException {
    Files.setLastModifiedTime(
        Files.createFile(file), FileTime.from(Instant.now().minusSeconds(20)));
    try (Listener listener = listen()) {
      assertThat(file).content().startsWith(listener.server.socket().getLocalPort() + " ");
    }
  }
}
