package dev.lamina.runtime.internal.store.etcd;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A bar stands for the end of a line. */
class ResponseTest {
  static Response response(String text) throws IOException {
    return new Response(
        new ByteArrayInputStream(text.replace("|", "\r\n").getBytes(UTF_8)), 32 << 20);
  }

  @ParameterizedTest
  @CsvSource({
    "HTTP/1.1 200 OK|Content-Length: 3||abcNEXT, abc, true",
    "HTTP/1.1 200|content-length:0||, '', true",
    "HTTP/1.1 200 OK|Connection: Close|Content-Length: 3||abc, abc, false",
    "HTTP/1.0 200 OK|Content-Length: 3||abc, abc, false",
    "HTTP/1.1 200 OK||abc, abc, false",
    "HTTP/1.1 400 No|Transfer-Encoding: chunked||1;x=y|a|A|0123456789|0|Trailer: x||, a0123456789, true"
  })
  void readsEachKindOfBody(String text, String body, boolean isUsable) throws IOException {
    Response response = response(text);
    assertThat(response.body()).asString(UTF_8).isEqualTo(body);
    assertThat(response.leavesConnectionUsable()).isEqualTo(isUsable);
  }

  @Test
  void linesDoNotDependOnChunks() throws IOException {
    Response response = response("HTTP/1.1 200 OK|Transfer-Encoding: chunked||3|a\nb|2|c\n|0||");
    assertThat(response.nextLine()).asString(UTF_8).isEqualTo("a");
    assertThat(response.nextLine()).asString(UTF_8).isEqualTo("bc");
    assertThat(response.nextLine()).isNull();
  }

  @ParameterizedTest
  @CsvSource({
    "'', closed",
    "SSH-2.0|, not HTTP",
    "HTTP/1.1 200 OK|no header||, not HTTP",
    "HTTP/1.1 200 OK|Content-Length: -1||, not HTTP",
    "HTTP/1.1 200 OK|Content-Length: 4||abc, closed",
    "HTTP/1.1 200 OK|Transfer-Encoding: chunked||3|abc|, closed",
    "HTTP/1.1 200 OK|Transfer-Encoding: chunked||2|abc|0||, not HTTP",
    "HTTP/1.1 200 OK|Transfer-Encoding: chunked||FFFFFFFFFFFFFFFFF|, not HTTP"
  })
  void brokenAnswerIsNeverTakenForAWholeOne(String text, String cause) {
    assertThatIOException().isThrownBy(() -> response(text).body()).withMessageContaining(cause);
  }

  @Test
  void endlessHeaderIsRefused() {
    assertThatIOException()
        .isThrownBy(() -> response("HTTP/1.1 200 OK|a: " + "x".repeat(20_000)))
        .withMessageContaining("not HTTP");
  }
}
