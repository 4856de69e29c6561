package dev.lamina.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import dev.lamina.Setting;
import java.io.IOException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Answers {@code /} with the greeting and the limits, and {@code /order?items=N} by the limits. */
final class Shop implements HttpHandler {
  private static final Logger log = LoggerFactory.getLogger(Shop.class);

  @Setting("greeting")
  private String greeting = "Hello";

  @Setting("limits")
  private Limits limits = new Limits(1, 10);

  @Override
  public void handle(HttpExchange request) throws IOException {
    // One read, so that the whole request works with the same limits.
    Limits current = limits;
    String path = request.getRequestURI().getRawPath();
    String query = String.valueOf(request.getRequestURI().getRawQuery());
    log.debug("{} with {}", path, current);
    if (path.equals("/")) {
      answer(request, 200, greeting + "\n" + current);
    } else if (!path.equals("/order") || !query.matches("items=[0-9]{1,9}")) {
      answer(request, 404, "Try / or /order?items=3");
    } else if (current.allow(Integer.parseInt(query.substring("items=".length())))) {
      answer(request, 200, "Accepted by " + current);
    } else {
      log.info("Refused an order of {}", query);
      answer(request, 422, "Refused by " + current);
    }
  }

  private static void answer(HttpExchange request, int status, String text) throws IOException {
    byte[] body = (text + "\n").getBytes(UTF_8);
    try (request) {
      request.getResponseHeaders().set("Content-Type", "text/plain; charset=utf-8");
      request.sendResponseHeaders(status, body.length);
      request.getResponseBody().write(body);
    }
  }
}
