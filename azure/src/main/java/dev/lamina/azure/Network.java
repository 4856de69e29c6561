package dev.lamina.azure;

import com.azure.core.http.HttpClient;
import com.azure.core.http.HttpRequest;
import com.azure.core.http.HttpResponse;
import com.azure.core.http.ProxyOptions;
import com.azure.core.util.Context;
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
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Sends the requests of one source, and outlasts the loss of any thread that it uses. */
final class Network implements HttpClient {
  private static final String CA_FILE = "Lamina:Azure:CaFile";

  /** The client has one limit each for the connection, the headers and the body. */
  private static final int TIMEOUTS_IN_A_REQUEST = 3;

  private final ExecutorService workers = Executors.newCachedThreadPool(Threads::daemon);
  private final SSLContext tls;
  private final @Nullable ProxyOptions proxy;
  private final Duration timeout;

  /** By whether they use the proxy. */
  private final Map<Boolean, JdkClient> clients = new ConcurrentHashMap<>();

  Network(SourceContext context, StartProxy proxy, Duration timeout) throws Failure {
    this.tls = ownTls(context);
    this.proxy = proxy.options();
    this.timeout = timeout;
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

  @Override
  public Mono<HttpResponse> send(HttpRequest request) {
    return send(request, Context.NONE);
  }

  @Override
  public Mono<HttpResponse> send(HttpRequest request, Context context) {
    return Mono.fromCallable(() -> sendSync(request, context));
  }

  /** The client's own limits need its threads, so without this one a lost thread would hang us. */
  @Override
  public HttpResponse sendSync(HttpRequest request, Context context) {
    // A managed identity's token comes over plain HTTP, where a proxy could read it.
    boolean usesProxy = proxy != null && request.getUrl().getProtocol().equals("https");
    Future<HttpResponse> response =
        workers.submit(() -> client(usesProxy).http().sendSync(request, context).buffer());
    try {
      return response.get(TIMEOUTS_IN_A_REQUEST * timeout.toMillis(), TimeUnit.MILLISECONDS);
    } catch (ExecutionException e) {
      // Where a JDK does not show a client's selector, any failure may mean that it has ended.
      clients.values().removeIf(client -> client.selectors().isEmpty());
      throw e.getCause() instanceof RuntimeException thrown ? thrown : new CompletionException(e);
    } catch (TimeoutException e) {
      closeClients();
      throw new CompletionException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CompletionException(e);
    } finally {
      response.cancel(true);
    }
  }

  private JdkClient client(boolean usesProxy) {
    JdkClient client =
        clients.compute(
            usesProxy,
            (key, known) ->
                known != null && known.isAlive()
                    ? known
                    : JdkClient.build(tls, usesProxy ? proxy : null, timeout, this::execute));
    if (workers.isShutdown()) {
      client.close();
    }
    return client;
  }

  private void execute(Runnable task) {
    try {
      workers.execute(task);
    } catch (RejectedExecutionException e) {
      task.run();
    }
  }

  private void closeClients() {
    for (Boolean usesProxy : List.of(false, true)) {
      JdkClient client = clients.remove(usesProxy);
      if (client != null) {
        client.close();
      }
    }
  }

  void close() {
    workers.shutdownNow();
    closeClients();
  }
}
