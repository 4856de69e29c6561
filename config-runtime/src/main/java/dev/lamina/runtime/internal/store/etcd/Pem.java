package dev.lamina.runtime.internal.store.etcd;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import java.security.spec.PKCS8EncodedKeySpec;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the certificate and key files that etcd's own tools take. */
final class Pem {
  private static final Pattern CERTIFICATE =
      Pattern.compile("-----BEGIN CERTIFICATE-----([^-]+)-----END");
  private static final Pattern KEY =
      Pattern.compile("-----BEGIN (RSA |EC )?PRIVATE KEY-----([^-]+)-----END");
  private static final int SEQUENCE = 0x30;
  private static final int OCTET_STRING = 0x04;
  private static final byte[] VERSION_0 = {2, 1, 0};

  private Pem() {}

  static Certificate[] certificates(String pem, String setting) throws IOException {
    List<Certificate> certificates = new ArrayList<>();
    try {
      CertificateFactory factory = CertificateFactory.getInstance("X.509");
      for (Matcher block = CERTIFICATE.matcher(pem); block.find(); ) {
        byte[] der = Base64.getMimeDecoder().decode(block.group(1));
        certificates.add(factory.generateCertificate(new ByteArrayInputStream(der)));
      }
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw new IOException(setting + " holds a damaged certificate; copy the file again", e);
    }
    if (certificates.isEmpty()) {
      throw new IOException(setting + " holds no certificate; give a PEM file");
    }
    return certificates.toArray(new Certificate[0]);
  }

  static PrivateKey privateKey(String pem, PublicKey partner, String setting) throws IOException {
    Matcher block = KEY.matcher(pem);
    if (!block.find()) {
      throw new IOException(setting + " holds no usable key; give a PEM key with no passphrase");
    }
    try {
      byte[] der = Base64.getMimeDecoder().decode(block.group(2));
      byte[] pkcs8 = block.group(1) == null ? der : toPkcs8(der, partner);
      return KeyFactory.getInstance(partner.getAlgorithm())
          .generatePrivate(new PKCS8EncodedKeySpec(pkcs8));
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw new IOException(setting + " is damaged or not the certificate's key; check the pair");
    }
  }

  /**
   * The JDK reads only PKCS #8, while cfssl and kubeadm write bare RSA and EC keys. The wrapper
   * lacks nothing but the algorithm's identifier, which is the first element of the public key.
   */
  private static byte[] toPkcs8(byte[] bareKey, PublicKey partner) {
    byte[] publicKey = partner.getEncoded();
    int start = 2 + (publicKey[1] < 0 ? publicKey[1] & 0x7F : 0);
    byte[] algorithm = Arrays.copyOfRange(publicKey, start, start + 2 + publicKey[start + 1]);
    return element(SEQUENCE, VERSION_0, algorithm, element(OCTET_STRING, bareKey));
  }

  private static byte[] element(int tag, byte[]... parts) {
    int length = Arrays.stream(parts).mapToInt(part -> part.length).sum();
    ByteArrayOutputStream der = new ByteArrayOutputStream();
    der.write(tag);
    if (length > 0xFF) {
      der.write(0x82);
      der.write(length >> 8);
    } else if (length > 0x7F) {
      der.write(0x81);
    }
    der.write(length);
    Arrays.stream(parts).forEach(der::writeBytes);
    return der.toByteArray();
  }
}
