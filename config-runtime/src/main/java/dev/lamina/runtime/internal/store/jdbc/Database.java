package dev.lamina.runtime.internal.store.jdbc;

import dev.lamina.runtime.internal.store.Daemons;
import dev.lamina.runtime.internal.text.SafeText;
import dev.lamina.runtime.internal.watch.StackTraces;
import dev.lamina.spi.SourceContext;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.sql.Connection;
import java.sql.Driver;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Properties;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Runs the query within a time limit, whatever the driver does. */
final class Database {
  /** Threads that a driver never gives back must not pile up in the app. */
  private static final int MOST_THREADS = 8;

  private static final int ATTEMPTS_IN_A_DEADLOCK = 3;
  private static final String DEADLOCK = "40001";
  private static final String QUERY_CANCELED = "57014";
  private static final String KEEP = "Lamina:Jdbc:KeepConnection";

  private final JdbcUrl url;
  private final SourceContext context;
  private final Driver driver;
  private final int timeoutSeconds;
  private final Daemons threads;
  private final ExecutorService workers;
  private final KeptConnection kept;
  private volatile @Nullable Future<?> running;

  Database(JdbcUrl url, SourceContext context) {
    this.url = url;
    this.context = context;
    Duration timeout = context.duration("Lamina:Jdbc:Timeout", Duration.ofSeconds(5));
    this.timeoutSeconds = (int) Math.min(timeout.plusNanos(999_999_999).toSeconds(), 86_400);
    String keep = context.setting(KEEP).orElse("true").strip().toLowerCase(Locale.ROOT);
    boolean keepsConnection = keep.matches("true|yes|on|1");
    if (!keepsConnection && !keep.matches("false|no|off|0")) {
      throw new IllegalArgumentException(KEEP + " is not a boolean; write true or false");
    }
    this.driver = Drivers.find(url, context);
    ClassLoader loader = driver.getClass().getClassLoader();
    this.threads = new Daemons("lamina-jdbc", loader == null ? context.classLoader() : loader);
    Duration lifetime = context.duration("Lamina:Jdbc:ConnectionLifetime", Duration.ofMinutes(10));
    this.kept = new KeptConnection(keepsConnection ? lifetime : Duration.ZERO, threads);
    this.workers =
        new ThreadPoolExecutor(
            0, MOST_THREADS, 1, TimeUnit.MINUTES, new SynchronousQueue<>(), threads);
  }

  List<Query.Row> fetch(Query query) throws IOException {
    Properties properties = properties();
    AtomicReference<Connection> inUse = new AtomicReference<>();
    Future<List<Query.Row>> rows;
    try {
      rows = workers.submit(() -> connectAndRun(query, properties, inUse));
    } catch (RejectedExecutionException e) {
      throw new IOException(
          "the driver still hangs in earlier attempts; set its socket timeout in the URL");
    }
    running = rows;
    try {
      // Later than the driver's own limits, which free the server's side too.
      return rows.get(timeoutSeconds + 2L, TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      throw failure(Objects.requireNonNull(e.getCause()), properties.getProperty("password", ""));
    } catch (TimeoutException e) {
      throw timedOut();
    } catch (CancellationException e) {
      throw new InterruptedIOException("the source is closed");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("the read was interrupted");
    } finally {
      running = null;
      if (rows.cancel(true) || rows.isCancelled()) {
        abort(inUse.get());
      }
    }
  }

  private List<Query.Row> connectAndRun(
      Query query, Properties properties, AtomicReference<Connection> inUse)
      throws SQLException, IOException {
    KeptConnection.Session earlier = kept.take(properties);
    if (earlier != null) {
      try {
        return run(query, earlier, false, inUse);
      } catch (SQLException e) {
        // A connection that the server or a proxy dropped while it was idle is no outage.
        if (isTimeout(e) || Thread.currentThread().isInterrupted()) {
          throw e;
        }
      }
    }
    // A copy, because some drivers change what they are given.
    Connection connection = driver.connect(url.forDriver(), (Properties) properties.clone());
    if (connection == null) {
      throw new IOException("the driver does not accept the URL; check its parameters");
    }
    return run(query, kept.newSession(connection, properties), true, inUse);
  }

  private List<Query.Row> run(
      Query query, KeptConnection.Session session, boolean isNew, AtomicReference<Connection> inUse)
      throws SQLException, IOException {
    Connection connection = session.connection();
    inUse.set(connection);
    boolean isKept = false;
    try {
      if (isNew) {
        prepare(connection);
      }
      List<Query.Row> rows = runPastDeadlocks(query, connection);
      isKept = kept.keep(session);
      return rows;
    } finally {
      if (!isKept) {
        KeptConnection.release(connection);
      }
    }
  }

  private void prepare(Connection connection) throws SQLException {
    try {
      connection.setNetworkTimeout(Runnable::run, (timeoutSeconds + 1) * 1000);
    } catch (SQLException | AbstractMethodError | UnsupportedOperationException e) {
      // Optional in JDBC; fetch aborts the connection instead.
    }
    // In one long transaction, some databases would give the same rows for ever.
    if (!connection.getAutoCommit()) {
      connection.setAutoCommit(true);
    }
    Isolation.ensure(connection);
  }

  /** A read that holds locks can lose a deadlock to a writer, which is no outage. */
  private List<Query.Row> runPastDeadlocks(Query query, Connection connection)
      throws SQLException, IOException {
    for (int attempt = 1; ; attempt++) {
      try {
        return query.run(connection, timeoutSeconds);
      } catch (SQLException e) {
        if (!DEADLOCK.equals(e.getSQLState()) || attempt == ATTEMPTS_IN_A_DEADLOCK) {
          throw e;
        }
        // Without a pause, it can take its locks again before the writer has woken, and lose anew.
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(200L * attempt));
      }
    }
  }

  private static boolean isTimeout(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof InterruptedIOException
          || cause instanceof SQLTimeoutException
          || (cause instanceof SQLException sql && QUERY_CANCELED.equals(sql.getSQLState()))) {
        return true;
      }
    }
    return false;
  }

  private void abort(@Nullable Connection connection) {
    if (connection != null) {
      Runnable abort =
          () -> {
            try {
              connection.abort(Runnable::run);
            } catch (SQLException | RuntimeException | AbstractMethodError e) {
              // The worker closes it if the driver ever returns.
            }
          };
      threads.newThread(abort).start();
    }
  }

  /** Read anew each time, so that a rotated password is picked up. */
  private Properties properties() {
    Properties properties = new Properties();
    context
        .setting("Lamina:Jdbc:User")
        .or(() -> context.setting("Lamina:Jdbc:Username"))
        .ifPresent(user -> properties.setProperty("user", user));
    context
        .setting("Lamina:Jdbc:Password")
        .ifPresent(password -> properties.setProperty("password", password));
    // JDBC's only limit on a login is global to the JVM, so each driver has to be told its way.
    String subprotocol = url.subprotocol();
    if (url.isPostgres()) {
      properties.setProperty("connectTimeout", Integer.toString(timeoutSeconds));
      properties.setProperty("socketTimeout", Integer.toString(timeoutSeconds));
      properties.setProperty("cancelSignalTimeout", Integer.toString(timeoutSeconds));
    } else if (subprotocol.equals("mysql") || subprotocol.equals("mariadb")) {
      properties.setProperty("connectTimeout", Integer.toString(timeoutSeconds * 1000));
      properties.setProperty("socketTimeout", Integer.toString(timeoutSeconds * 1000));
    }
    return properties;
  }

  /** Leaves the cause out, since its message may hold the URL. */
  private IOException failure(Throwable cause, String password) {
    if (cause instanceof Error) {
      return new IOException(
          "the read failed with "
              + StackTraces.describe(cause)
              + "; check the heap and the driver's jars");
    }
    String state = cause instanceof SQLException sql ? "" + sql.getSQLState() : "";
    String message = cause.getMessage() == null ? cause.toString() : cause.getMessage();
    String said = SafeText.brief(url.scrub(message, password).lines().findFirst().orElse(""));
    if (cause instanceof IOException) {
      return new IOException(said);
    }
    if (state.startsWith("22")) {
      // Errors of this class quote the value at fault.
      said = "a value can't be converted, SQL state " + state;
    }
    if (isTimeout(cause)) {
      return timedOut();
    }
    return new IOException("the database can't be read (" + said + "); " + remedy(state));
  }

  private IOException timedOut() {
    return new IOException(
        "the database timed out after "
            + timeoutSeconds
            + "s; check that it is up and the table is not locked, or raise Lamina:Jdbc:Timeout");
  }

  private static String remedy(String sqlState) {
    if (sqlState.startsWith("28")) {
      return "check Lamina:Jdbc:User and Lamina:Jdbc:Password";
    } else if (sqlState.startsWith("42") || sqlState.startsWith("22")) {
      return "check the table, the user's rights, and Lamina:Jdbc:Table or Lamina:Jdbc:Query";
    }
    return "check the URL and that the database is up";
  }

  void close() {
    workers.shutdown();
    Future<?> rows = running;
    if (rows != null) {
      rows.cancel(true);
    }
    kept.close();
  }
}
