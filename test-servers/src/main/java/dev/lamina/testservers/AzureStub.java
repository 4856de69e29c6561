package dev.lamina.testservers;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * What the stand-ins for Azure's services share. They follow the public REST documents, and have
 * not been compared with Azure itself. Their clients need {@link #HOSTS} as {@code
 * jdk.net.hosts.file}, which also keeps every other name from resolving.
 */
public abstract class AzureStub implements AutoCloseable {
  public static final String TOKEN = "fixed-test-token";
  public static final String HOSTS = "127.0.0.1 localhost vault.azure.test store.azure.test\n";

  /** A response. */
  protected record Answer(int status, String body, Map<String, String> headers) {}

  private static final class Fault {
    final Predicate<String> applies;
    final Answer answer;
    int left;

    Fault(Predicate<String> applies, Answer answer, int times) {
      this.applies = applies;
      this.answer = answer;
      this.left = times;
    }
  }

  static {
    // Without it, every response waits 40 ms for an acknowledgement.
    System.setProperty("sun.net.httpserver.nodelay", "true");
  }

  private final HttpsServer server;
  private final String hostName;
  private final List<String> requests = new ArrayList<>();
  private final List<Fault> faults = new ArrayList<>();

  AzureStub(String hostName, Certificates certificates)
      throws IOException, GeneralSecurityException {
    this.hostName = hostName;
    server = HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.setHttpsConfigurator(new HttpsConfigurator(certificates.serverContext()));
    server.createContext("/", this::handle);
    server.start();
  }

  /** Returns name and port. */
  public final String host() {
    return hostName + ":" + server.getAddress().getPort();
  }

  /** Returns status and path of each request since the last call: {@code 200 /secrets}. */
  public final synchronized List<String> takeRequests() {
    List<String> taken = List.copyOf(requests);
    requests.clear();
    return taken;
  }

  /** Answers the next so many requests whose path and query hold the text with this instead. */
  public final synchronized void fail(
      String text, int times, int status, String body, Map<String, String> headers) {
    faults.add(new Fault(uri -> uri.contains(text), new Answer(status, body, headers), times));
  }

  abstract boolean isAuthorized(HttpExchange request);

  abstract Answer challenge();

  abstract Answer answer(HttpExchange request, Map<String, String> query);

  private void handle(HttpExchange exchange) throws IOException {
    Answer answer = decide(exchange);
    exchange.getResponseHeaders().set("Content-Type", "application/json; charset=utf-8");
    answer.headers().forEach(exchange.getResponseHeaders()::set);
    byte[] body = answer.body().getBytes(UTF_8);
    exchange.sendResponseHeaders(answer.status(), body.length == 0 ? -1 : body.length);
    if (body.length > 0) {
      exchange.getResponseBody().write(body);
    }
    exchange.close();
  }

  private synchronized Answer decide(HttpExchange exchange) {
    Answer answer = isAuthorized(exchange) ? faultOrAnswer(exchange) : challenge();
    requests.add(answer.status() + " " + exchange.getRequestURI().getPath().replaceAll("/$", ""));
    return answer;
  }

  private Answer faultOrAnswer(HttpExchange exchange) {
    for (Fault fault : faults) {
      if (fault.left > 0 && fault.applies.test(exchange.getRequestURI().toString())) {
        fault.left--;
        return fault.answer;
      }
    }
    Map<String, String> query = new HashMap<>();
    for (String pair : String.valueOf(exchange.getRequestURI().getRawQuery()).split("&", -1)) {
      String[] parts = pair.split("=", 2);
      query.put(decode(parts[0]), parts.length > 1 ? decode(parts[1]) : "");
    }
    return answer(exchange, query);
  }

  private static String decode(String text) {
    return URLDecoder.decode(text, UTF_8);
  }

  static boolean hasToken(HttpExchange request) {
    return ("Bearer " + TOKEN).equals(request.getRequestHeaders().getFirst("Authorization"));
  }

  static String quote(String text) {
    return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + '"';
  }

  @Override
  public final void close() {
    server.stop(0);
  }
}
