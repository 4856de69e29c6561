package dev.lamina.runtime.internal.store.jdbc;

import java.sql.Connection;
import java.time.Duration;
import java.util.Properties;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Holds a connection between polls, for a limited time. One that lasted for ever would go on
 * reading the old server after a failover by DNS, and would outlive a revoked login.
 */
final class KeptConnection {
  /** A connection, what it logged in with, and when it is due to be replaced. */
  record Session(Connection connection, Properties login, long dueNanos) {
    long nanosLeft() {
      return dueNanos - System.nanoTime();
    }

    @Override
    public String toString() {
      return "a JDBC session";
    }
  }

  private final long lifetimeNanos;
  private final ThreadFactory threads;
  private @Nullable Session idle;
  private @Nullable Thread closer;
  private boolean closed;

  /** With a lifetime of zero, nothing is kept. */
  KeptConnection(Duration lifetime, ThreadFactory threads) {
    this.lifetimeNanos = TimeUnit.NANOSECONDS.convert(lifetime);
    this.threads = threads;
  }

  /** Shortens the lifetime by up to a fifth, so that a fleet does not log in all at once. */
  Session newSession(Connection connection, Properties login) {
    long nanos = (long) (lifetimeNanos * ThreadLocalRandom.current().nextDouble(0.8, 1));
    return new Session(connection, login, System.nanoTime() + nanos);
  }

  /** Returns the idle session, unless it is too old or the login has changed since. */
  @Nullable Session take(Properties login) {
    Session session;
    synchronized (this) {
      session = idle;
      idle = null;
    }
    if (session != null && (session.nanosLeft() <= 0 || !session.login().equals(login))) {
      release(session.connection());
      return null;
    }
    return session;
  }

  /** Returns false if the session is not wanted, and the caller has to close it. */
  synchronized boolean keep(Session session) {
    if (closed || idle != null || session.nanosLeft() <= 0) {
      return false;
    }
    if (closer == null || !closer.isAlive()) {
      closer = threads.newThread(this::closeWhenDue);
      closer.start();
    }
    idle = session;
    notifyAll();
    return true;
  }

  /** Without this, a source that is seldom or never polled would hold its connection for good. */
  private void closeWhenDue() {
    for (Session due = awaitDue(); due != null; due = awaitDue()) {
      release(due.connection());
    }
  }

  /** Returns null once the source is closed and nothing is left. */
  private synchronized @Nullable Session awaitDue() {
    while (!closed && (idle == null || idle.nanosLeft() > 0)) {
      try {
        TimeUnit.NANOSECONDS.timedWait(this, idle == null ? Long.MAX_VALUE : idle.nanosLeft());
      } catch (InterruptedException | OutOfMemoryError e) {
        // Only closing ends the wait. With a full heap, an interrupt arrives as the latter.
      }
    }
    Session due = idle;
    idle = null;
    return due;
  }

  static void release(Connection connection) {
    try {
      connection.close();
    } catch (Throwable e) {
      // It is broken, and of no further use either way.
    }
  }

  /** Returns at once, since a driver may hang while it closes. */
  synchronized void close() {
    closed = true;
    notifyAll();
  }
}
