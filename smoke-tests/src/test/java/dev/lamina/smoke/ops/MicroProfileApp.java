package dev.lamina.smoke.ops;

/** The source of an app that uses SmallRye Config, in a way that all its versions have. */
final class MicroProfileApp {
  /**
   * Its argument is {@code registered} or {@code built}. It knows {@code names}, {@code has NAME},
   * {@code vault}, {@code down}, {@code property NAME VALUE}, {@code resolver}, {@code deploy},
   * {@code undeploy} and {@code collected}, and else what {@link ObservedFilesIT#OPERATOR} knows.
   */
  static final String SOURCE =
      """
      import io.smallrye.config.*;
      import io.smallrye.config.source.yaml.YamlConfigSource;
      import java.lang.ref.WeakReference;
      import java.net.URL;
      import java.net.URLClassLoader;
      import java.nio.file.Path;
      import java.util.*;
      import org.eclipse.microprofile.config.spi.ConfigProviderResolver;
      import org.eclipse.microprofile.config.spi.ConfigSource;

      public class Shop {
        static SmallRyeConfig config;
        static SmallRyeConfig deployed;
        static WeakReference<ClassLoader> deployment;
        static final Set<String> askedOfVault = Collections.synchronizedSet(new TreeSet<>());

        record Vault(String getName, int getOrdinal, Map<String, String> getProperties) implements ConfigSource {
          public Set<String> getPropertyNames() { return getProperties.keySet(); }
          public String getValue(String name) {
            if (getProperties.containsKey(name)) askedOfVault.add(name);
            return getProperties.get(name);
          }
        }

        static class Down implements ConfigSource {
          static volatile boolean isDown;
          public String getName() { return "down"; }
          public Set<String> getPropertyNames() {
            if (isDown) throw new IllegalStateException("MARK");
            return Set.of();
          }
          public String getValue(String name) {
            if (isDown && name.equals("shop.title")) throw new IllegalStateException("MARK");
            return null;
          }
          public int getOrdinal() { return 900; }
        }

        /** It decrypts ENC(…), and like Keycloak gives one value a second name. */
        static class Mapper implements ConfigSourceInterceptor {
          public ConfigValue getValue(ConfigSourceInterceptorContext context, String name) {
            ConfigValue value = context.proceed(name.equals("shop.mapped") ? "shop.db.password" : name);
            boolean isEncrypted = value != null && value.getValue() != null && value.getValue().startsWith("ENC(");
            return isEncrypted ? value.withValue("MARK-decrypted") : value;
          }
          public Iterator<String> iterateNames(ConfigSourceInterceptorContext context) {
            List<String> names = new ArrayList<>(List.of("shop.mapped"));
            context.iterateNames().forEachRemaining(names::add);
            return names.iterator();
          }
        }

        static URL url(String file) throws Exception { return Path.of(file).toUri().toURL(); }

        public static void main(String[] arguments) throws Exception {
          SmallRyeConfigBuilder builder = new SmallRyeConfigBuilder().addDefaultSources().addDefaultInterceptors()
              .withSources(new PropertiesConfigSource(url("shop.properties"), 260), new YamlConfigSource(url("shop.yaml"), 255))
              .withSources(new DotEnvConfigSourceProvider(url("shop.env").toString()).getConfigSources(null).toArray(new ConfigSource[0]))
              .withSources(new Down(), new Vault("vault https://ops:MARK@vault", 50, Map.of("shop.pin", "MARK-pin", "shop.size", "MARK-size")))
              .withInterceptors(new Mapper()).withSecretKeys("shop.locked", "shop.a-lock");
          Handlers.addTo(builder);
          config = builder.build();
          if (arguments[0].equals("registered")) ConfigProviderResolver.instance().registerConfig(config, Shop.class.getClassLoader());
          System.out.println("started");
          Repl.serve(Shop::answer);
        }

        static Object answer(String[] words) throws Exception {
          switch (words[0]) {
            case "names":
              Set<String> names = new TreeSet<>();
              SecretKeys.doUnlocked(() -> config.getPropertyNames().forEach(names::add));
              return String.join(" ", names);
            case "has": return SecretKeys.doUnlocked(() -> config.getConfigValue(words[1]).getValue());
            case "vault": return askedOfVault;
            case "down": return Down.isDown = true;
            case "property": return System.setProperty(words[1], words[2]);
            case "resolver":
              var instance = ConfigProviderResolver.class.getDeclaredField("instance");
              instance.setAccessible(true);
              return instance.get(null);
            case "deploy":
              ClassLoader loader = new URLClassLoader("admin.war", new URL[0], Shop.class.getClassLoader());
              deployment = new WeakReference<>(loader);
              deployed = new SmallRyeConfigBuilder().forClassLoader(loader).addDefaultInterceptors()
                  .withSources(new PropertiesConfigSource(url("admin.properties"), 100)).build();
              ConfigProviderResolver.instance().registerConfig(deployed, loader);
              return "ok";
            case "undeploy":
              ConfigProviderResolver.instance().releaseConfig(deployed);
              return deployed = null;
            case "collected":
              System.gc();
              return deployment.refersTo(null);
            default: return Operator.answer(words);
          }
        }
      }
      """;

  /** Version 2 has no secret keys handlers, and reads such an expression as one with a default. */
  static final String NO_HANDLERS = "class Handlers { static void addTo(Object builder) {} }";

  static final String HANDLERS =
      """
      import io.smallrye.config.*;

      class Handlers implements SecretKeysHandler {
        static void addTo(SmallRyeConfigBuilder builder) { builder.withSecretKeysHandlers(new Handlers()); }
        public String getName() { return "rot"; }
        public String decode(String secret) {
          Shop.askedOfVault.add("handler");
          return secret + "-decoded";
        }
      }
      """;

  private MicroProfileApp() {}
}
