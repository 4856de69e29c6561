package dev.lamina.jmx.local;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Lists of strings over a socket. No object is ever deserialized. */
public final class MessageChannel {
  public static final String READ = "read";
  public static final String CALL = "call";
  public static final String DONE = "done";
  public static final String REFUSED = "refused";
  public static final String FAILED = "failed";

  /** Released agents refuse with these very words. */
  public static final String UNKNOWN_REQUEST =
      "the JVM's agent does not know this request; use its own lamina.jar";

  /** "LAM1". A command and an agent of different releases must go on understanding each other. */
  private static final int MAGIC = 0x4c414d31;

  private final DataInputStream in;
  private final DataOutputStream out;
  private final int longestMessage;

  public MessageChannel(SocketChannel channel, int longestMessage) {
    this.in = new DataInputStream(new BufferedInputStream(Channels.newInputStream(channel)));
    this.out = new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(channel)));
    this.longestMessage = longestMessage;
  }

  /** Returns the value of an attribute or operation as a list. */
  public static List<String> texts(@Nullable Object value) {
    if (value instanceof String[] lines) {
      return List.of(lines);
    }
    return value == null ? List.of() : List.of(value.toString());
  }

  public void send(List<String> message) throws IOException {
    out.writeInt(MAGIC);
    out.writeInt(message.size());
    for (String text : message) {
      byte[] bytes = text.getBytes(UTF_8);
      out.writeInt(bytes.length);
      // The text is written in pieces, since the JDK keeps a native buffer as large as the largest
      // write.
      for (int from = 0; from < bytes.length; from += 8192) {
        out.write(bytes, from, Math.min(8192, bytes.length - from));
      }
    }
    out.flush();
  }

  public List<String> receive() throws IOException {
    if (in.readInt() != MAGIC) {
      throw new IOException("the other side speaks another protocol");
    }
    List<String> message = new ArrayList<>();
    long room = longestMessage;
    for (int left = in.readInt(); left > 0; left--) {
      int length = in.readInt();
      room -= Integer.BYTES + (long) length;
      if (length < 0 || room < 0) {
        throw new IOException("the message is too large");
      }
      byte[] bytes = new byte[length];
      in.readFully(bytes);
      message.add(new String(bytes, UTF_8));
    }
    return message;
  }
}
