package dev.lamina.azure;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.azure.core.http.HttpHeaders;
import com.azure.core.http.HttpPipelineCallContext;
import com.azure.core.http.HttpResponse;
import com.azure.core.http.policy.HttpPipelineSyncPolicy;
import com.azure.core.util.BinaryData;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.regex.Pattern;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Keeps the SDK from parsing Key Vault references and feature flags, by putting a space before each
 * content type. Otherwise one malformed entry, even a flag that we skip, fails the whole listing
 * with an error that does not name its key.
 */
final class PlainSettings extends HttpPipelineSyncPolicy {
  /** It can't match within a value, where the quotes are escaped. */
  private static final Pattern CONTENT_TYPE = Pattern.compile("\"content_type\"\\s*:\\s*\"");

  @Override
  protected HttpResponse afterReceivedResponse(
      HttpPipelineCallContext context, HttpResponse response) {
    if (response.getStatusCode() != 200) {
      return response;
    }
    try (response) {
      String body = new String(response.getBodyAsBinaryData().toBytes(), UTF_8);
      return new Rewritten(response, CONTENT_TYPE.matcher(body).replaceAll("$0 "));
    }
  }

  private static final class Rewritten extends HttpResponse {
    private final HttpHeaders headers;
    private final String body;

    Rewritten(HttpResponse original, String body) {
      super(original.getRequest());
      this.headers = original.getHeaders();
      this.body = body;
    }

    @Override
    public int getStatusCode() {
      return 200;
    }

    @Override
    @SuppressWarnings("deprecation")
    public String getHeaderValue(String name) {
      return headers.getValue(name);
    }

    @Override
    public HttpHeaders getHeaders() {
      return headers;
    }

    @Override
    public Flux<ByteBuffer> getBody() {
      return getBodyAsByteArray().map(ByteBuffer::wrap).flux();
    }

    @Override
    public Mono<byte[]> getBodyAsByteArray() {
      return Mono.just(body.getBytes(UTF_8));
    }

    @Override
    public BinaryData getBodyAsBinaryData() {
      return BinaryData.fromString(body);
    }

    @Override
    public Mono<String> getBodyAsString() {
      return Mono.just(body);
    }

    @Override
    public Mono<String> getBodyAsString(Charset charset) {
      return Mono.just(body);
    }
  }
}
