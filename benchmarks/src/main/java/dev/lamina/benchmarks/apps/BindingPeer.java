package dev.lamina.benchmarks.apps;

import com.netflix.archaius.ConfigProxyFactory;
import com.netflix.archaius.DefaultPropertyFactory;
import com.netflix.archaius.api.Config;
import com.typesafe.config.ConfigBeanFactory;
import io.smallrye.config.ConfigMapping;
import java.io.IOException;
import java.nio.file.Path;
import org.springframework.boot.context.properties.bind.Binder;

/**
 * The peers that can bind a section to a typed object, each to the kind of type that it is made
 * for. avaje-config can't.
 */
public enum BindingPeer {
  LIGHTBEND("Lightbend Config", Peer.LIGHTBEND.jars()),
  SMALLRYE("SmallRye Config", Peer.SMALLRYE.jars()),
  ARCHAIUS("Archaius", Peer.ARCHAIUS.jars()),
  SPRING("Spring Boot's Binder", Peer.SPRING.jars() + "|spring-(beans|context)|/spring-boot/");

  private final String label;
  private final String jars;

  BindingPeer(String label, String jars) {
    this.label = label;
    this.jars = jars;
  }

  /** Loads the two files of a folder, binds the section {@code server}, and returns its port. */
  int bindPort(Path folder) throws IOException {
    Path base = folder.resolve("base.properties");
    Path top = folder.resolve("top.properties");
    return switch (this) {
      case LIGHTBEND -> LightbendServer.bind(base, top).getPort();
      case SMALLRYE -> SmallryeBinding.bind(base, top).port();
      case ARCHAIUS -> ArchaiusBinding.bind(base, top).getPort();
      case SPRING -> SpringServer.bind(base, top).port();
    };
  }

  /** Lightbend fills a JavaBean. */
  public static final class LightbendServer {
    private String host = "";
    private int port;

    static LightbendServer bind(Path base, Path top) {
      return ConfigBeanFactory.create(
          Peer.Lightbend.config(base, top).getConfig("server"), LightbendServer.class);
    }

    public String getHost() {
      return host;
    }

    public void setHost(String host) {
      this.host = host;
    }

    public int getPort() {
      return port;
    }

    public void setPort(int port) {
      this.port = port;
    }
  }

  /** SmallRye generates a class for an interface. */
  @ConfigMapping(prefix = "server")
  public interface SmallryeServer {
    String host();

    int port();
  }

  private static final class SmallryeBinding {
    static SmallryeServer bind(Path base, Path top) throws IOException {
      return Peer.Smallrye.builder(base, top)
          .withMapping(SmallryeServer.class)
          .build()
          .getConfigMapping(SmallryeServer.class);
    }
  }

  /** Archaius makes a proxy for an interface. */
  public interface ArchaiusServer {
    String getHost();

    int getPort();
  }

  private static final class ArchaiusBinding {
    static ArchaiusServer bind(Path base, Path top) throws IOException {
      Config config = Peer.Archaius.config(base, top);
      return new ConfigProxyFactory(
              config, config.getDecoder(), DefaultPropertyFactory.from(config))
          .newProxy(ArchaiusServer.class, "server");
    }
  }

  record SpringServer(String host, int port) {
    static SpringServer bind(Path base, Path top) throws IOException {
      return Binder.get(Peer.Spring.environment(base, top))
          .bindOrCreate("server", SpringServer.class);
    }
  }

  /** Returns a pattern for the paths of the jars that it needs. */
  public String jars() {
    return jars;
  }

  @Override
  public String toString() {
    return label;
  }
}
