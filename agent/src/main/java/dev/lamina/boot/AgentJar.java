package dev.lamina.boot;

import java.io.File;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.security.AccessController;
import java.security.AllPermission;
import java.util.jar.JarFile;
import org.jspecify.annotations.Nullable;

/** The agent's jar where a server or an app's build has a say in how it is loaded. */
final class AgentJar {
  private AgentJar() {}

  /** Returns the file of a location such as {@code jar:file:/opt/lamina.jar!/}. */
  static File fileOf(URL inside) throws URISyntaxException {
    return new File(new URI(outer(inside)));
  }

  private static String outer(URL inside) {
    String path = inside.getFile();
    return path.substring(0, path.lastIndexOf("!/"));
  }

  /** Returns cause and remedy for a jar that has this package, but not the agent behind it. */
  static String incomplete(File jar) {
    return jar
        + " holds only a part of the agent; merge all of lamina.jar into it, with the folder"
        + " private/, and relocate none of Lamina's packages";
  }

  /**
   * Returns what to grant, or null if the jar has all permissions. With only some, the agent would
   * start and then fail at the first thing that nobody had thought of.
   */
  static @Nullable String missingGrant() {
    if (hasAllPermissions()) {
      return null;
    }
    // Asking for the code source takes a permission too, but a jar may always read itself.
    URL self = AgentJar.class.getResource("AgentJar.class");
    return "the security manager denies the agent its permissions; add this to the policy file:"
        + " grant codeBase \""
        + (self == null ? "file:/path/to/lamina.jar" : outer(self))
        + "\" { permission java.security.AllPermission; };";
  }

  /**
   * Either of two may say so. A lenient manager allows what no policy grants, and WildFly's refuses
   * this very question to everyone, since the permission includes replacing the manager.
   */
  @SuppressWarnings("removal")
  private static boolean hasAllPermissions() {
    try {
      AccessController.checkPermission(new AllPermission());
      return true;
    } catch (SecurityException notByPolicy) {
      try {
        System.getSecurityManager().checkPermission(new AllPermission());
        return true;
      } catch (SecurityException denied) {
        return false;
      }
    }
  }

  /**
   * Makes the bridge and the API visible from the system class loader, where woven code looks for
   * them. WildFly loads an agent of {@code MODULE_OPTS} as a module, which nothing else can see.
   *
   * @return false if an agent runs there already
   */
  static boolean showToSystemLoader(File jar, Instrumentation jvm)
      throws IOException, ReflectiveOperationException {
    ClassLoader system = ClassLoader.getSystemClassLoader();
    if (system.getResource("dev/lamina/boot/Bridge.class") == null) {
      try (JarFile file = new JarFile(jar)) {
        jvm.appendToSystemClassLoaderSearch(file);
      }
    }
    return Class.forName(Bridge.class.getName(), true, system).getField("config").get(null) == null;
  }
}
