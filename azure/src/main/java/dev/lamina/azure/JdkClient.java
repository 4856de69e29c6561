package dev.lamina.azure;

import com.azure.core.http.HttpClient;
import com.azure.core.http.ProxyOptions;
import com.azure.core.http.jdk.httpclient.JdkHttpClientBuilder;
import com.azure.core.util.Configuration;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.Executor;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** One of the JDK's HTTP clients, with the selector thread that it can't work without. */
record JdkClient(HttpClient http, Set<Thread> selectors) {
  /** Must run on one of {@link Threads}. It is synchronized so that the new selector is its own. */
  static synchronized JdkClient build(
      SSLContext tls, @Nullable ProxyOptions proxy, Duration timeout, Executor workers) {
    var jdk =
        java.net.http.HttpClient.newBuilder()
            .proxy(java.net.http.HttpClient.Builder.NO_PROXY)
            .sslContext(tls);
    Set<Thread> others = Threads.selectors();
    HttpClient http =
        new JdkHttpClientBuilder(jdk)
            .configuration(Configuration.NONE)
            .proxy(proxy)
            .executor(workers)
            .connectionTimeout(timeout)
            .writeTimeout(timeout)
            .responseTimeout(timeout)
            .readTimeout(timeout)
            .build();
    Set<Thread> own = Threads.selectors();
    own.removeAll(others);
    return new JdkClient(http, own);
  }

  /** The selector ends for good at any Throwable, such as a passing OutOfMemoryError. */
  boolean isAlive() {
    return selectors.stream().allMatch(Thread::isAlive);
  }

  /**
   * The SDK gives no way to close the client, but its selector ends when interrupted. Left running,
   * that thread delays the JVM's exit by 300 ms.
   */
  void close() {
    selectors.forEach(Thread::interrupt);
  }
}
