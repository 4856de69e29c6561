package dev.lamina.testservers;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.net.URLEncoder;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Stands in for Azure App Configuration. The empty label is "no label". */
public final class AppConfigStub extends AzureStub {
  public static final String REFERENCE =
      "application/vnd.microsoft.appconfig.keyvaultref+json;charset=utf-8";

  private static final int PAGE = 100;
  private static final byte[] SECRET = "fixed-test-secret".getBytes(UTF_8);

  private record Item(String key, String label, String value, String type, int etag) {
    String json() {
      return "{\"key\":%s,\"label\":%s,\"value\":%s,\"content_type\":%s,\"etag\":\"%s\",\"tags\":{}}"
          .formatted(
              quote(key), label.isEmpty() ? null : quote(label), quote(value), quote(type), etag);
    }
  }

  private final Map<String, Item> items = new TreeMap<>();
  private int writes;

  public AppConfigStub(Certificates certificates) throws IOException, GeneralSecurityException {
    super("store.azure.test", certificates);
  }

  public String connectionString() {
    return "Endpoint=https://" + host() + ";Id=id;Secret=" + base64(SECRET);
  }

  public void set(String key, String value) {
    set(key, "", value, "");
  }

  public synchronized void set(String key, String label, String value, String contentType) {
    items.put(key + "\0" + label, new Item(key, label, value, contentType, ++writes));
  }

  public synchronized void delete(String key) {
    items.remove(key + "\0");
  }

  @Override
  boolean isAuthorized(HttpExchange request) {
    Headers headers = request.getRequestHeaders();
    String[] parts = String.valueOf(headers.getFirst("Authorization")).split("&", -1);
    if (parts.length != 3 || !parts[0].equals("HMAC-SHA256 Credential=id")) {
      return hasToken(request);
    }
    List<String> signed = new ArrayList<>();
    for (String name : parts[1].replace("SignedHeaders=", "").split(";", -1)) {
      // The SDK signs the host without a port, which Azure's own addresses never have.
      signed.add(String.valueOf(headers.getFirst(name)).replace(host(), "store.azure.test"));
    }
    String text = "GET\n" + request.getRequestURI() + "\n" + String.join(";", signed);
    try {
      Mac mac = Mac.getInstance("HmacSHA256");
      mac.init(new SecretKeySpec(SECRET, "HmacSHA256"));
      return parts[2].equals("Signature=" + base64(mac.doFinal(text.getBytes(UTF_8))));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  Answer challenge() {
    return new Answer(401, "", Map.of("WWW-Authenticate", "HMAC-SHA256, Bearer"));
  }

  @Override
  Answer answer(HttpExchange request, Map<String, String> query) {
    String path = request.getRequestURI().getPath();
    if (path.equals("/kv")) {
      return page(request, query);
    }
    String label = query.getOrDefault("label", "").replace("\0", "");
    Item item = items.get(path.substring("/kv/".length()) + "\0" + label);
    return item == null
        ? new Answer(404, "", Map.of())
        : unlessKnown(request, item.etag(), item.json(), new HashMap<>());
  }

  private Answer page(HttpExchange request, Map<String, String> query) {
    String key = query.getOrDefault("key", "*");
    String label = query.getOrDefault("label", "*");
    int skip = Integer.parseInt(query.getOrDefault("after", "0"));
    List<String> all =
        items.values().stream()
            .filter(item -> matches(key, item.key()))
            .filter(item -> matches(label.replace("\0", ""), item.label()))
            .map(Item::json)
            .toList();
    List<String> page = all.stream().skip(skip).limit(PAGE).toList();
    Map<String, String> headers = new HashMap<>();
    String next = "";
    if (skip + PAGE < all.size()) {
      String link =
          "/kv?key=%s&label=%s&api-version=2023-11-01&after=%s"
              .formatted(
                  URLEncoder.encode(key, UTF_8), URLEncoder.encode(label, UTF_8), skip + PAGE);
      headers.put("Link", "<" + link + ">; rel=\"next\"");
      next = ",\"@nextLink\":" + quote(link);
    }
    return unlessKnown(request, page.hashCode(), "{\"items\":" + page + next + "}", headers);
  }

  private static boolean matches(String filter, String text) {
    for (String choice : filter.split("(?<!\\\\),", -1)) {
      boolean isPrefix = choice.endsWith("*") && !choice.endsWith("\\*");
      String plain = choice.substring(0, choice.length() - (isPrefix ? 1 : 0)).replace("\\", "");
      if (isPrefix ? text.startsWith(plain) : text.equals(plain)) {
        return true;
      }
    }
    return false;
  }

  private static Answer unlessKnown(
      HttpExchange request, int version, String body, Map<String, String> headers) {
    String etag = "\"" + version + "\"";
    headers.put("ETag", etag);
    boolean known = etag.equals(request.getRequestHeaders().getFirst("If-None-Match"));
    return known ? new Answer(304, "", headers) : new Answer(200, body, headers);
  }

  private static String base64(byte[] bytes) {
    return Base64.getEncoder().encodeToString(bytes);
  }
}
