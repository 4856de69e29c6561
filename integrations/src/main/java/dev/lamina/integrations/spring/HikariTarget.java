package dev.lamina.integrations.spring;

import com.zaxxer.hikari.HikariDataSource;
import com.zaxxer.hikari.HikariPoolMXBean;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A size or time-out of a HikariCP pool. Its other setters throw once the pool has started. */
final class HikariTarget extends PropertyTarget {
  private static final int DEFAULT_SIZE = 10;

  /** Each with the least value above 0 that a start would not replace by a default. */
  private static final Map<String, Integer> LIVE =
      Map.of(
          "maximum-pool-size", 1,
          "minimum-idle", 1,
          "connection-timeout", 250,
          "validation-timeout", 250,
          "idle-timeout", 10_000,
          "max-lifetime", 30_000,
          "leak-detection-threshold", 2000);

  private final HikariDataSource pool;
  private final String setting;
  private final Accessor accessor;

  static PropertyTarget of(PropertiesBean bean, List<BeanProperty> path) {
    return new HikariTarget(bean, path);
  }

  private HikariTarget(PropertiesBean bean, List<BeanProperty> path) {
    super(bean, path);
    this.pool = (HikariDataSource) bean.bean;
    this.setting = path.get(0).name();
    this.accessor = new Accessor(pool, null, path.get(0).getter(), path.get(0).setter());
  }

  @Override
  public @Nullable String whyNotLive() {
    return LIVE.containsKey(setting)
        ? null
        : "HikariCP takes only sizes and time-outs while it runs";
  }

  @Override
  public @Nullable Converted valueIn(ContextVersion version) {
    Converted converted = super.valueIn(version);
    int least = LIVE.getOrDefault(setting, 0);
    long value =
        converted != null && converted.value() instanceof Number number
            ? number.longValue()
            : least;
    boolean takesZero =
        !setting.equals("maximum-pool-size") && !setting.equals("validation-timeout");
    // A file may have such a value, which the start has replaced.
    if (LIVE.containsKey(setting)
        && value < least
        && !(value == 0 && takesZero)
        && isOverriddenIn(version)) {
      throw new ValueRefused(
          "is too small for HikariCP; give " + (takesZero ? "0, or " : "") + least + " or more");
    }
    return converted;
  }

  @Override
  public @Nullable Converted read() {
    return accessor.read();
  }

  @Override
  public void write(@Nullable Object value) {
    int size = pool.getMaximumPoolSize();
    accessor.write(value);
    HikariPoolMXBean running = pool.getHikariPoolMXBean();
    // A pool goes on lending all the connections that it has. Those in use are closed on return.
    if (running != null
        && pool.getMaximumPoolSize() < size
        && running.getTotalConnections() > pool.getMaximumPoolSize()) {
      running.softEvictConnections();
    }
  }

  /**
   * A pool starts at its first use, and only then replaces -1 and fits its least size to its most.
   */
  @Override
  public Undo remember(ContextVersion now) {
    Object own = Objects.requireNonNull(read()).value();
    if (hasStarted()) {
      return () -> write(own);
    }
    int most = pool.getMaximumPoolSize() < 1 ? DEFAULT_SIZE : pool.getMaximumPoolSize();
    int least = pool.getMinimumIdle();
    return switch (setting) {
      case "maximum-pool-size" ->
          () -> {
            boolean wasFitted = hasStarted() && pool.getMinimumIdle() == pool.getMaximumPoolSize();
            write(most);
            if (wasFitted) {
              pool.setMinimumIdle(least < 0 || least > most ? most : least);
            }
          };
      case "minimum-idle" ->
          () -> write(least >= 0 ? least : hasStarted() ? pool.getMaximumPoolSize() : most);
      default -> () -> write(own);
    };
  }

  private boolean hasStarted() {
    return pool.getHikariPoolMXBean() != null;
  }

  @Override
  public String caveat() {
    return setting.equals("maximum-pool-size")
        ? ""
        : setting.equals("max-lifetime")
            ? "for new connections"
            : "the pool's housekeeper takes it up within 30s";
  }
}
