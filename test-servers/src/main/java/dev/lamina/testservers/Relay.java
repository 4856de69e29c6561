package dev.lamina.testservers;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Stands between a client and a server on loopback, to count traffic or to swallow it. */
public final class Relay implements AutoCloseable {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  private final ServerSocket listener = new ServerSocket(0, 50, LOOPBACK);
  private final Set<Socket> clients = ConcurrentHashMap.newKeySet();
  private final Set<Socket> silenced = ConcurrentHashMap.newKeySet();
  private final AtomicInteger connections = new AtomicInteger();
  private final AtomicLong bytes = new AtomicLong();
  private final int serverPort;
  private volatile Consumer<String> onRequest = text -> {};
  private volatile Predicate<String> dropped = start -> false;
  private volatile boolean silent;
  private volatile int proxyStatus;

  public Relay(int serverPort) throws IOException {
    this.serverPort = serverPort;
    inBackground(this::accept);
  }

  public int port() {
    return listener.getLocalPort();
  }

  /** Makes all connections hang, as a firewall does that drops packets. */
  public void silence() {
    silent = true;
    silenced.addAll(clients);
  }

  /** Lets new connections through. The silenced ones stay dead. */
  public void resume() {
    silent = false;
  }

  /** Shows each piece that a client sends, before the server gets it. */
  public void onRequest(Consumer<String> observer) {
    onRequest = observer;
  }

  /** Hangs up on the HTTP requests whose method and path match: {@code POST /v3/watch}. */
  public void dropRequests(Predicate<String> start) {
    dropped = start;
  }

  /** Hangs up on all clients. */
  public void dropConnections() throws IOException {
    for (Socket client : clients) {
      client.close();
    }
  }

  /** Answers each {@code CONNECT} so. A tunnel leads to the server, whatever host it names. */
  public void actAsProxy(int status) {
    proxyStatus = status;
  }

  public int openConnections() {
    return clients.size();
  }

  public int totalConnections() {
    return connections.get();
  }

  /** Returns the bytes relayed so far, in both directions. */
  public long totalBytes() {
    return bytes.get();
  }

  private void accept() {
    while (!listener.isClosed()) {
      try {
        connect(listener.accept());
      } catch (IOException e) {
        // The relay is closed, or the server is down.
      }
    }
  }

  private void connect(Socket client) throws IOException {
    Socket server;
    try {
      server = new Socket(LOOPBACK, serverPort);
    } catch (IOException e) {
      client.close();
      throw e;
    }
    client.setTcpNoDelay(true);
    server.setTcpNoDelay(true);
    connections.incrementAndGet();
    clients.add(client);
    if (silent) {
      silenced.add(client);
    }
    inBackground(() -> copy(client, server, client));
    inBackground(() -> copy(server, client, client));
  }

  private void copy(Socket from, Socket to, Socket client) {
    byte[] buffer = new byte[16_384];
    try (from;
        to) {
      for (int count; (count = from.getInputStream().read(buffer)) >= 0; ) {
        if (!silenced.contains(client)) {
          if (from.equals(client)) {
            String text = new String(buffer, 0, count, ISO_8859_1);
            onRequest.accept(text);
            if (dropped.test(text.split(" HTTP/", 2)[0])) {
              break;
            } else if (proxyStatus > 0 && text.startsWith("CONNECT ")) {
              String answer = "HTTP/1.1 " + proxyStatus + " Proxy\r\n\r\n";
              client.getOutputStream().write(answer.getBytes(ISO_8859_1));
              continue;
            }
          }
          bytes.addAndGet(count);
          to.getOutputStream().write(buffer, 0, count);
        }
      }
    } catch (IOException e) {
      // One side has hung up.
    }
    clients.remove(client);
  }

  private static void inBackground(Runnable task) {
    Thread thread = new Thread(task, "relay");
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void close() throws IOException {
    listener.close();
    dropConnections();
  }
}
