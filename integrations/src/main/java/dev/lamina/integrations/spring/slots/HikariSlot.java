package dev.lamina.integrations.spring.slots;

import com.zaxxer.hikari.HikariDataSource;
import com.zaxxer.hikari.HikariPoolMXBean;
import dev.lamina.runtime.internal.readers.Verdict;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/**
 * A size or time-out of a HikariCP pool; its other setters throw once the pool has started. The
 * pool checks its numbers only as it starts, so this gives it none that a start would not keep.
 */
public final class HikariSlot extends Slot {
  private static final String SIZE = "maximum-pool-size";
  private static final int DEFAULT_SIZE = 10;

  /** Each with the least value above 0 that a start would not replace by a default. */
  private static final Map<String, Integer> LIVE =
      Map.of(
          SIZE,
          1,
          "minimum-idle",
          1,
          "connection-timeout",
          250,
          "validation-timeout",
          250,
          "idle-timeout",
          10_000,
          "max-lifetime",
          30_000,
          "leak-detection-threshold",
          2000);

  private final HikariDataSource pool;
  private final String setting;
  private final Method getter;
  private final Method setter;

  /** The least size as it was given to a pool that had not started, or else null. */
  private @Nullable Integer givenMinimumIdle;

  private HikariSlot(Object pool, String setting, Method getter, Method setter) {
    super(pool, setting);
    this.pool = (HikariDataSource) pool;
    this.setting = setting;
    this.getter = getter;
    this.setter = setter;
  }

  /** Returns null for a setting that a running pool does not take. */
  public static @Nullable Slot of(
      Object pool, String setting, @Nullable Method getter, @Nullable Method setter) {
    return LIVE.containsKey(setting) && getter != null && setter != null
        ? new HikariSlot(pool, setting, getter, setter)
        : null;
  }

  @Override
  public void check(@Nullable Object value) {
    int least = Objects.requireNonNull(LIVE.get(setting));
    long number = numberOf(value);
    boolean takesZero = !setting.equals(SIZE) && !setting.equals("validation-timeout");
    if (number < least && !(number == 0 && takesZero)) {
      throw new ValueRefused(
          "is too small for HikariCP; give " + (takesZero ? "0, or " : "") + least + " or more");
    }
  }

  private static long numberOf(@Nullable Object value) {
    return ((Number) Objects.requireNonNull(value)).longValue();
  }

  /** A pool starts at its first use, and only then gives the two sizes their defaults. */
  private int size() {
    return pool.getMaximumPoolSize() < 1 ? DEFAULT_SIZE : pool.getMaximumPoolSize();
  }

  private int minimumIdle() {
    return pool.getMinimumIdle() < 0 ? size() : pool.getMinimumIdle();
  }

  /** Returns why a start would ignore or correct a value, beside the pool's other settings. */
  private @Nullable String whyNotKept(long value) {
    long lifetime = pool.getMaxLifetime();
    if (setting.equals("minimum-idle") && value > size()) {
      return "HikariCP cuts it to maximum-pool-size";
    } else if (setting.equals("idle-timeout") && minimumIdle() >= size()) {
      return "HikariCP ignores it unless minimum-idle is below maximum-pool-size";
    } else if (setting.equals("idle-timeout") && lifetime > 0 && value + 1000 > lifetime) {
      return "HikariCP turns it off unless it is a second below max-lifetime";
    } else if (setting.equals("leak-detection-threshold") && lifetime > 0 && value > lifetime) {
      return "HikariCP turns it off if it is above max-lifetime";
    }
    return null;
  }

  @Override
  Held read() {
    return Held.of(
        switch (setting) {
          case SIZE -> size();
          case "minimum-idle" -> minimumIdle();
          default -> ReflectionUtils.invokeMethod(getter, pool);
        });
  }

  @Override
  Held write(Held now, @Nullable Object value) {
    String why = whyNotKept(numberOf(value));
    if (why != null) {
      throw new LeftAlone(why);
    }
    if (setting.equals(SIZE) && pool.getHikariPoolMXBean() == null) {
      givenMinimumIdle = pool.getMinimumIdle();
    }
    set(value);
    return read();
  }

  @Override
  void restore(Held now, Held written, Held earlier, Supplier<@Nullable Object> argument) {
    boolean wasFitted = pool.getMinimumIdle() == pool.getMaximumPoolSize();
    set(earlier.value());
    if (givenMinimumIdle != null && wasFitted && pool.getHikariPoolMXBean() != null) {
      // It has started under the override, and has fitted its least size to that.
      pool.setMinimumIdle(givenMinimumIdle < 0 ? size() : Math.min(givenMinimumIdle, size()));
    }
  }

  private void set(@Nullable Object value) {
    int size = size();
    ReflectionUtils.invokeMethod(setter, pool, Objects.requireNonNull(value));
    HikariPoolMXBean running = pool.getHikariPoolMXBean();
    // A pool goes on lending all the connections that it has. Those in use are closed on return.
    if (running != null && size() < size && running.getTotalConnections() > size()) {
      running.softEvictConnections();
    }
  }

  @Override
  public boolean keepsValues() {
    return false;
  }

  @Override
  public Verdict verdict(String name) {
    String why = whyNotKept(numberOf(ReflectionUtils.invokeMethod(getter, pool)));
    if (why != null) {
      return new Verdict(Verdict.Kind.UNREAD, name, why, true);
    }
    return Verdict.applied(
        name,
        switch (setting) {
          case SIZE -> "";
          case "max-lifetime" -> "for new connections";
          default -> "the pool's housekeeper takes it up within 30s";
        });
  }
}
