package dev.lamina.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lamina.Description;
import dev.lamina.Secret;
import dev.lamina.Setting;
import jakarta.validation.constraints.NotBlank;
import java.security.MessageDigest;
import java.util.concurrent.atomic.LongAdder;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The shop's rules. It knows nothing of HTTP, and so is tested by plain calls. */
final class Shop {
  private static final Logger log = LoggerFactory.getLogger(Shop.class);

  record Answer(int status, String text) {}

  @Description("The first line of the home page")
  @Setting("greeting")
  private String greeting = "Hello";

  @Setting("limits")
  private Limits limits = new Limits(1, 10);

  /** A feature flag is a field: each read gets the value of that moment. */
  @Description("Whether orders are shipped free of charge")
  @Setting("features:freeShipping")
  private boolean freeShipping = false;

  /** It has no default, so the demo does not start without it. It comes from the folder secrets. */
  @Description("What a caller of /sales must send in the header X-Token")
  @Secret
  @NotBlank
  @Setting("admin:token")
  @SuppressWarnings("NullAway.Init") // The agent sets it, before the constructor runs.
  private String adminToken;

  private final LongAdder sold = new LongAdder();

  Answer home() {
    log.debug("/ with {}", limits);
    return new Answer(200, greeting + "\n" + limits);
  }

  Answer order(int items) {
    // One read, so that the whole request works with the same limits.
    Limits current = limits;
    if (!current.allow(items)) {
      log.info("Refused an order of {} items", items);
      return new Answer(422, "Refused by " + current);
    }
    sold.add(items);
    return new Answer(200, "Accepted by " + current + (freeShipping ? ", and shipped free" : ""));
  }

  Answer sales(String token) {
    return MessageDigest.isEqual(token.getBytes(UTF_8), adminToken.getBytes(UTF_8))
        ? new Answer(200, sold.sum() + " items sold")
        : new Answer(403, "Send the admin's token in the header X-Token");
  }
}
