package dev.lamina.runtime.internal.store.etcd;

import static dev.lamina.runtime.internal.store.FixedContext.values;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.lamina.runtime.internal.store.FixedContext;
import dev.lamina.spi.Source;
import dev.lamina.testservers.Certificates;
import dev.lamina.testservers.EtcdCluster;
import dev.lamina.testservers.Relay;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EtcdTlsTest {
  @TempDir static Path folder;
  static Certificates certificates;
  @AutoClose static EtcdCluster etcd;

  final FixedContext context =
      new FixedContext()
          .with(Tls.CA, folder.resolve("ca.crt"))
          .with(Tls.CHAIN, folder.resolve("ec.crt"))
          .with(Tls.KEY, folder.resolve("ec.key"));
  @AutoClose Source source = new EtcdProvider().open(etcd.location(), context);

  @BeforeAll
  static void startEtcd() {
    certificates = new Certificates(folder);
    certificates.issue("ec", "/O=shop", false);
    certificates.issue("rsa", "/O=shop", true);
    certificates.openssl("pkey -traditional -in ec.key -out bare-ec.key");
    certificates.openssl("pkey -traditional -in rsa.key -out bare-rsa.key");
    certificates.openssl("pkey -aes256 -passout pass:word -in ec.key -out locked.key");
    etcd = EtcdCluster.startWithTls(certificates);
    etcd.ctl("put", "/shop/port", "443");
  }

  @ParameterizedTest
  @CsvSource({"ec.crt, ec.key", "ec.crt, bare-ec.key", "rsa.crt, rsa.key", "rsa.crt, bare-rsa.key"})
  void takesEveryUsualFormOfKey(String chain, String key) throws IOException {
    context.with(Tls.CHAIN, folder.resolve(chain)).with(Tls.KEY, folder.resolve(key));
    assertThat(values(source)).containsEntry("port", "443");
  }

  @ParameterizedTest
  @CsvSource({
    "Lamina:Etcd:KeyFile, locked.key, no passphrase",
    "Lamina:Etcd:KeyFile, rsa.key, not the certificate's key",
    "Lamina:Etcd:CertFile, ec.key, holds no certificate",
    "Lamina:Etcd:CaFile, absent.crt, can't be read",
    "Lamina:Etcd:CaFile, rsa.crt, TLS failed"
  })
  void wrongFileIsNamedByItsSetting(String setting, String file, String cause) {
    context.with(setting, folder.resolve(file));
    assertThatIOException()
        .isThrownBy(() -> values(source))
        .withMessageContainingAll(setting, cause);
  }

  @Test
  void privateCaIsNotTrustedUnlessGiven() {
    context.with(Tls.CA, "");
    assertThatIOException().isThrownBy(() -> values(source)).withMessageContaining("TLS failed");
  }

  @Test
  void hostNameMustMatch() {
    source = new EtcdProvider().open("etcds://localhost:" + etcd.port() + "/shop/", context);
    assertThatIOException()
        .isThrownBy(() -> values(source))
        .withMessageContainingAll("TLS failed", "matching localhost");
  }

  /** The tunnel lets any name lead to the server, without DNS. */
  @ParameterizedTest
  @CsvSource({
    "shop_etcd_1, true",
    "SHOP_etcd_1, true",
    "shop_etcd.azure.test, true",
    "shop_etcd_2, false",
    "shop_etcd.eu.azure.test, false"
  })
  void nameWithAnUnderscoreMustMatchToo(String name, boolean matches) throws IOException {
    try (Relay proxy = new Relay(etcd.port())) {
      proxy.actAsProxy(200);
      context.with("Lamina:Etcd:Proxy", "127.0.0.1:" + proxy.port());
      source = new EtcdProvider().open("etcds://" + name + "/shop/", context);
      if (matches) {
        assertThat(values(source)).containsEntry("port", "443");
      } else {
        assertThatIOException()
            .isThrownBy(() -> values(source))
            .withMessageContainingAll("TLS failed", "matching " + name);
      }
    }
  }

  @Test
  void serverCanDemandAClientCertificate() {
    context.with(Tls.CHAIN, "").with(Tls.KEY, "");
    assertThatIOException().isThrownBy(() -> values(source)).withMessageContaining(Tls.CHAIN);
  }

  @Test
  void fileThatIsRenewedInPlaceIsPickedUp() throws IOException {
    Path ca = Files.copy(folder.resolve("rsa.crt"), folder.resolve("renewed.crt"));
    context.with(Tls.CA, ca);
    assertThatIOException().isThrownBy(() -> values(source));
    Files.copy(folder.resolve("ca.crt"), ca, REPLACE_EXISTING);
    assertThat(values(source)).containsEntry("port", "443");
  }
}
