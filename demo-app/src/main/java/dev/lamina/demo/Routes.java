package dev.lamina.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import java.io.IOException;
import java.util.Objects;

/** Answers {@code /}, {@code /order?items=N} and {@code /sales}. */
record Routes(Shop shop) implements HttpHandler {
  @Override
  public void handle(HttpExchange request) throws IOException {
    Shop.Answer answer = answerTo(request);
    byte[] body = (answer.text() + "\n").getBytes(UTF_8);
    try (request) {
      request.getResponseHeaders().set("Content-Type", "text/plain; charset=utf-8");
      request.sendResponseHeaders(answer.status(), body.length);
      request.getResponseBody().write(body);
    }
  }

  private Shop.Answer answerTo(HttpExchange request) {
    String path = request.getRequestURI().getRawPath();
    String query = String.valueOf(request.getRequestURI().getRawQuery());
    if (path.equals("/")) {
      return shop.home();
    } else if (path.equals("/order") && query.matches("items=[0-9]{1,9}")) {
      return shop.order(Integer.parseInt(query.substring("items=".length())));
    } else if (path.equals("/sales")) {
      return shop.sales(
          Objects.requireNonNullElse(request.getRequestHeaders().getFirst("X-Token"), ""));
    }
    return new Shop.Answer(404, "Try /, /order?items=3 or /sales");
  }
}
