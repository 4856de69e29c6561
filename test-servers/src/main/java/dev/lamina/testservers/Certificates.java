package dev.lamina.testservers;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;

/** A private CA and what it has signed, as PEM files in one folder. */
public final class Certificates {
  public static final String STORE_PASSWORD = "changeit";

  private static final String EC = "-newkey ec -pkeyopt ec_paramgen_curve:P-256";

  private final String openssl = Programs.require("openssl", "openssl", List.of());
  private final Path folder;

  /**
   * Makes {@code ca.crt}, and {@code server.crt} for 127.0.0.1, {@code *.azure.test} and {@code
   * shop_etcd_1}.
   */
  public Certificates(Path folder) {
    this.folder = folder;
    openssl("req -x509 -nodes -days 2 " + EC + " -subj /CN=ca -keyout ca.key -out ca.crt");
    sign(
        "server",
        "/O=server",
        EC + " -addext subjectAltName=IP:127.0.0.1,DNS:*.azure.test,DNS:shop_etcd_1");
  }

  /** Makes {@code NAME.crt} and {@code NAME.key}, the latter in PKCS #8. */
  public void issue(String name, String subject, boolean rsa) {
    sign(name, subject, rsa ? "-newkey rsa:2048" : EC);
  }

  private void sign(String name, String subject, String options) {
    openssl(
        "req -x509 -nodes -days 2 -CA ca.crt -CAkey ca.key -addext basicConstraints=CA:FALSE "
            + options
            + (" -subj " + subject + " -keyout " + name + ".key -out " + name + ".crt"));
  }

  /** Runs {@code openssl} in the folder. */
  public void openssl(String arguments) {
    List<String> command = new ArrayList<>(List.of(openssl));
    command.addAll(List.of(arguments.split(" ", -1)));
    Programs.run(folder, command);
  }

  public Path file(String name) {
    return folder.resolve(name);
  }

  /** Writes a store for {@code javax.net.ssl.trustStore} that holds the CA. */
  public Path trustStore() throws IOException, GeneralSecurityException {
    KeyStore store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    try (InputStream in = Files.newInputStream(file("ca.crt"));
        var out = Files.newOutputStream(file("trust.p12"))) {
      store.setCertificateEntry(
          "ca", CertificateFactory.getInstance("X.509").generateCertificate(in));
      store.store(out, STORE_PASSWORD.toCharArray());
    }
    return file("trust.p12");
  }

  SSLContext serverContext() throws IOException, GeneralSecurityException {
    openssl(
        "pkcs12 -export -in server.crt -inkey server.key -out server.p12 -passout pass:"
            + STORE_PASSWORD);
    char[] password = STORE_PASSWORD.toCharArray();
    KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
    keys.init(KeyStore.getInstance(file("server.p12").toFile(), password), password);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(keys.getKeyManagers(), null, null);
    return context;
  }
}
