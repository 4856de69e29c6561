package dev.lamina.jmx.local;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.HexFormat;

/**
 * A file by which a command on Windows asks a JVM to connect to it over loopback. Not every Windows
 * has Unix sockets, and none tells who is at their other end.
 *
 * <p>Any local user can reach a port, or take it over once a command is killed. So the file, which
 * only the JVM's user can read, holds a random word for each side to prove itself with.
 */
public final class Invitation {
  private static final int WORD_LENGTH = 32;
  private static final int LONGEST_TEXT = 100;

  /** A stranger who says nothing can keep either side waiting only this long. */
  private static final int GREETING_MILLIS = 2000;

  private final int port;
  private final String agentsWord;
  private final String commandsWord;

  private Invitation(int port, String agentsWord, String commandsWord) {
    this.port = port;
    this.agentsWord = agentsWord;
    this.commandsWord = commandsWord;
  }

  /**
   * Returns where a process looks for its invitation. That is not a temporary folder, because
   * servers, shells and remote desktops each set their own.
   */
  public static File fileOf(long pid) {
    String local = System.getenv("LOCALAPPDATA");
    File folder =
        local == null || local.isEmpty()
            ? new File(System.getProperty("user.home"), "AppData\\Local")
            : new File(local);
    return new File(folder, ".lamina_invitation" + pid);
  }

  /** The JDK's own loopback address depends on flags, which the two sides may not share. */
  public static InetSocketAddress loopback(int port) throws IOException {
    return new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port);
  }

  /** For the command only, since a random number would set up the app's security providers. */
  public static Invitation to(int port) {
    byte[] random = new byte[WORD_LENGTH];
    new SecureRandom().nextBytes(random);
    String digits = HexFormat.of().formatHex(random);
    return new Invitation(port, digits.substring(0, WORD_LENGTH), digits.substring(WORD_LENGTH));
  }

  public byte[] content() {
    return (port + " " + agentsWord + " " + commandsWord).getBytes(US_ASCII);
  }

  /** Fails for a file that is not yet written whole. */
  public static Invitation read(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file, LinkOption.NOFOLLOW_LINKS)) {
      String[] parts = new String(in.readNBytes(LONGEST_TEXT), US_ASCII).split(" ", -1);
      if (parts.length != 3
          || !parts[0].matches("[0-9]{1,5}")
          || parts[1].length() != WORD_LENGTH
          || parts[2].length() != WORD_LENGTH) {
        throw new IOException(file + " holds no invitation");
      }
      return new Invitation(Integer.parseInt(parts[0]), parts[1], parts[2]);
    }
  }

  /** The agent's side: connects, and fails unless the command that invited it is there. */
  public SocketChannel follow() throws IOException {
    SocketChannel channel = SocketChannel.open(loopback(port));
    try {
      say(channel, agentsWord);
      if (!hears(channel, commandsWord)) {
        throw new IOException("another program has the command's port");
      }
      return channel;
    } catch (IOException | RuntimeException | Error e) {
      channel.close();
      throw e;
    }
  }

  /** The command's side: says whether it is the invited JVM that has connected. */
  public boolean admits(SocketChannel channel) {
    try {
      if (!hears(channel, agentsWord)) {
        return false;
      }
      say(channel, commandsWord);
      return true;
    } catch (IOException silentOrGone) {
      return false;
    }
  }

  private static void say(SocketChannel channel, String word) throws IOException {
    channel.socket().getOutputStream().write(word.getBytes(US_ASCII));
  }

  /** The time limit holds for the socket's stream only, and so not for the messages that follow. */
  private static boolean hears(SocketChannel channel, String word) throws IOException {
    channel.socket().setSoTimeout(GREETING_MILLIS);
    byte[] heard = channel.socket().getInputStream().readNBytes(WORD_LENGTH);
    // MessageDigest compares in constant time too, but is part of the app's security set-up.
    int difference = heard.length ^ WORD_LENGTH;
    for (int i = 0; i < heard.length; i++) {
      difference |= heard[i] ^ word.charAt(i);
    }
    return difference == 0;
  }
}
