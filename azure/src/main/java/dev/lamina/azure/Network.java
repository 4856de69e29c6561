package dev.lamina.azure;

import com.azure.core.http.HttpClient;
import com.azure.core.http.jdk.httpclient.JdkHttpClientBuilder;
import dev.lamina.spi.SourceContext;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/** The HTTP client of one source, and its threads. */
final class Network {
  private static final String CA_FILE = "Lamina:Azure:CaFile";

  private final ExecutorService workers = Executors.newCachedThreadPool(Network::daemon);
  private final HttpClient client;
  private volatile @Nullable Thread selector;

  Network(SourceContext context, Duration timeout) throws Failure {
    var jdk =
        java.net.http.HttpClient.newBuilder()
            .sslContext(ownTls(context))
            .connectTimeout(timeout)
            .executor(this::execute);
    client =
        new JdkHttpClientBuilder(jdk)
            .executor(this::execute)
            .connectionTimeout(timeout)
            .writeTimeout(timeout)
            .responseTimeout(timeout)
            .readTimeout(timeout)
            .build();
  }

  static Thread daemon(Runnable task) {
    Thread thread = new Thread(null, task, "lamina-azure", 0, false);
    thread.setDaemon(true);
    thread.setContextClassLoader(Network.class.getClassLoader());
    return thread;
  }

  /** The JVM's default context is fixed on first use, and the app may yet set a trust store. */
  private static SSLContext ownTls(SourceContext context) throws Failure {
    Optional<Path> caFile =
        context.setting(CA_FILE).filter(path -> !path.isBlank()).map(context.directory()::resolve);
    try {
      var trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trust.init(caFile.isPresent() ? authorities(caFile.get()) : null);
      SSLContext tls = SSLContext.getInstance("TLS");
      tls.init(null, trust.getTrustManagers(), null);
      return tls;
    } catch (GeneralSecurityException | IOException e) {
      throw new Failure(
          caFile.isPresent()
              ? CA_FILE + ": " + caFile.get() + " can't be read; give a PEM file of certificates"
              : "the JVM's trust store can't be read; check javax.net.ssl.trustStore");
    }
  }

  private static KeyStore authorities(Path pem) throws IOException, GeneralSecurityException {
    KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
    store.load(null, null);
    try (InputStream in = Files.newInputStream(pem)) {
      for (Certificate ca : CertificateFactory.getInstance("X.509").generateCertificates(in)) {
        store.setCertificateEntry("ca" + store.size(), ca);
      }
    }
    if (store.size() == 0) {
      throw new CertificateException("the file is empty");
    }
    return store;
  }

  private void execute(Runnable task) {
    // The SDK gives no way to close the JDK's client, but its selector thread ends when
    // interrupted. Left running, that thread delays the JVM's exit by 300 ms.
    if (selector == null && Thread.currentThread().getName().endsWith("-SelectorManager")) {
      selector = Thread.currentThread();
    }
    try {
      workers.execute(task);
    } catch (RejectedExecutionException e) {
      task.run();
    }
  }

  HttpClient client() {
    return client;
  }

  void close() {
    Thread thread = selector;
    if (thread != null) {
      thread.interrupt();
    }
    workers.shutdown();
  }
}
