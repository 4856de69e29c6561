package dev.lamina.runtime.internal.store.etcd;

import dev.lamina.spi.SourceContext;
import java.io.IOException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateParsingException;
import java.security.cert.X509Certificate;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import org.jspecify.annotations.Nullable;

/**
 * The PEM texts that TLS is set up from; equal ones need no new client. The context is always our
 * own, because the JVM's default one is fixed on first use, and the app may yet set a trust store.
 */
record Tls(boolean enabled, @Nullable String ca, @Nullable String chain, @Nullable String key) {
  static final String CA = "Lamina:Etcd:CaFile";
  static final String CHAIN = "Lamina:Etcd:CertFile";
  static final String KEY = "Lamina:Etcd:KeyFile";
  static final Tls NONE = new Tls(false, null, null, null);

  private static final Integer DNS_NAME = 2;

  static Tls read(SourceContext context) throws IOException {
    return new Tls(true, file(CA, context), file(CHAIN, context), file(KEY, context));
  }

  private static @Nullable String file(String setting, SourceContext context) throws IOException {
    Optional<String> path = context.setting(setting).filter(text -> !text.isBlank());
    if (path.isEmpty()) {
      return null;
    }
    if (path.get().contains("-----BEGIN")) {
      throw new IOException(setting + " holds PEM text; put that in a file, and give its path");
    }
    Path file = context.directory().resolve(path.get());
    try {
      return Files.readString(file, StandardCharsets.ISO_8859_1);
    } catch (IOException e) {
      throw new IOException(setting + ": " + file + " can't be read; check its path and rights", e);
    }
  }

  SSLContext newContext() throws IOException {
    try {
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(keyManagers(), trustManagers(), null);
      return context;
    } catch (GeneralSecurityException e) {
      throw new IOException("TLS can't be set up (" + e + "); check the files and trust store", e);
    }
  }

  /** Returns the socket under TLS, once the member has shown a certificate for its name. */
  static Socket handshake(SSLSocketFactory sockets, Socket plain, Host member) throws IOException {
    String name = member.name().replaceAll("^\\[|]$", "");
    SSLSocket socket = (SSLSocket) sockets.createSocket(plain, name, member.port(), true);
    // The JDK's check of the name refuses any with an underscore, whatever the certificate says.
    boolean isCheckedByJdk = !name.contains("_");
    SSLParameters parameters = socket.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm(isCheckedByJdk ? "HTTPS" : null);
    socket.setSSLParameters(parameters);
    socket.startHandshake();
    if (!isCheckedByJdk && !isIssuedFor(name, socket.getSession().getPeerCertificates()[0])) {
      throw new SSLPeerUnverifiedException("the certificate has no DNS name matching " + name);
    }
    return socket;
  }

  private static boolean isIssuedFor(String name, Certificate certificate) throws SSLException {
    Collection<List<?>> names;
    try {
      names = ((X509Certificate) certificate).getSubjectAlternativeNames();
    } catch (CertificateParsingException e) {
      throw new SSLException("the certificate's names can't be read", e);
    }
    // A wildcard stands for the first label alone, and needs two more behind it.
    String wildcard = name.replaceFirst("^[^.]+(?=\\.[^.]+\\.[^.])", "*");
    return names != null
        && names.stream()
            .filter(entry -> entry.get(0).equals(DNS_NAME))
            .map(entry -> String.valueOf(entry.get(1)))
            .anyMatch(one -> one.equalsIgnoreCase(name) || one.equalsIgnoreCase(wildcard));
  }

  private TrustManager[] trustManagers() throws IOException, GeneralSecurityException {
    KeyStore trusted = null;
    if (ca != null) {
      trusted = emptyStore();
      for (Certificate certificate : Pem.certificates(ca, CA)) {
        trusted.setCertificateEntry("ca" + trusted.size(), certificate);
      }
    }
    var factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    factory.init(trusted);
    return factory.getTrustManagers();
  }

  private KeyManager[] keyManagers() throws IOException, GeneralSecurityException {
    if (chain == null && key == null) {
      return new KeyManager[0];
    }
    if (chain == null || key == null) {
      throw new IOException("a client certificate needs both " + CHAIN + " and " + KEY);
    }
    Certificate[] certificates = Pem.certificates(chain, CHAIN);
    PrivateKey privateKey = Pem.privateKey(key, certificates[0].getPublicKey(), KEY);
    char[] inMemoryOnly = "lamina".toCharArray();
    KeyStore store = emptyStore();
    store.setKeyEntry("client", privateKey, inMemoryOnly, certificates);
    var factory = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    factory.init(store, inMemoryOnly);
    return factory.getKeyManagers();
  }

  private static KeyStore emptyStore() throws IOException, GeneralSecurityException {
    KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
    store.load(null, null);
    return store;
  }

  @Override
  public String toString() {
    return enabled ? "TLS" : "no TLS";
  }
}
