package dev.lamina.boot;

import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.lang.instrument.Instrumentation;
import java.net.URISyntaxException;
import java.net.URL;
import java.util.function.BiConsumer;
import java.util.function.ToIntFunction;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import org.jspecify.annotations.Nullable;

/** Where the JVM comes in: as an agent at start, as an agent later, or as the command line. */
public final class Entry {
  /** A flag that has left the agent off, as with {@code enabled=false}, counts too. */
  private static volatile boolean hasSeenFlag;

  private Entry() {}

  /** Called by the JVM for {@code -javaagent}. */
  public static void premain(@Nullable String argument, Instrumentation jvm) {
    hasSeenFlag = true;
    start(false, argument, jvm);
  }

  /** Does what a flag without options would, unless there was a flag. */
  static void startFromManifest(Instrumentation jvm) {
    if (!hasSeenFlag) {
      start(false, null, jvm);
    }
  }

  /**
   * Called by {@code lamina-junit}. It does what a flag without options would, unless there was a
   * flag, but throws where that would end the JVM.
   */
  public static synchronized void startForTests(Instrumentation jvm)
      throws IOException, ReflectiveOperationException, URISyntaxException {
    ClassLoader system = ClassLoader.getSystemClassLoader();
    if (Entry.class.getClassLoader() != system) {
      // Once the system loader has the jar, the tests' loader gets the rest of this package from
      // there, which this copy of the class could not use.
      boolean unused = AgentJar.showToSystemLoader(jar(), jvm);
      system
          .loadClass(Entry.class.getName())
          .getMethod("startForTests", Instrumentation.class)
          .invoke(null, jvm);
    } else if (!hasSeenFlag && Bridge.config == null) {
      run(new PrivateLoader(jar(), system), "dev.lamina.agent.Agent$InTests", null, jvm);
    }
  }

  /** Called by the JVM for {@code lamina attach}. */
  public static void agentmain(@Nullable String argument, Instrumentation jvm) {
    start(true, argument, jvm);
  }

  @SuppressWarnings("removal")
  private static synchronized void start(
      boolean isLate, @Nullable String argument, Instrumentation jvm) {
    // An exception out of premain would abort the JVM with a crash report.
    try {
      if (Bridge.config != null) {
        return;
      }
      String missingGrant = System.getSecurityManager() == null ? null : AgentJar.missingGrant();
      if (missingGrant != null) {
        new AgentFailure(argument, isLate).end(missingGrant);
        return;
      } else if (isTool()) {
        return;
      }
      String tooOld = javaIsTooOld();
      if (tooOld != null) {
        new AgentFailure(argument, isLate).end(tooOld);
        return;
      }
      if (Entry.class.getClassLoader() != ClassLoader.getSystemClassLoader()
          && !AgentJar.showToSystemLoader(jar(), jvm)) {
        return;
      }
      String agent = isLate ? "dev.lamina.agent.Agent$Late" : "dev.lamina.agent.Agent";
      ClassLoader loader;
      try {
        loader = new PrivateLoader(jar(), ClassLoader.getSystemClassLoader());
      } catch (FileNotFoundException noPrivateClasses) {
        new AgentFailure(argument, isLate).end(AgentJar.incomplete(jar()));
        return;
      }
      run(loader, agent, argument, jvm);
    } catch (Throwable e) {
      new AgentFailure(argument, isLate).threw(e);
    }
  }

  @SuppressWarnings("unchecked")
  private static void run(
      ClassLoader loader, String agent, @Nullable String argument, Instrumentation jvm)
      throws ReflectiveOperationException {
    Object start = loader.loadClass(agent).getConstructor().newInstance();
    ((BiConsumer<@Nullable String, Instrumentation>) start).accept(argument, jvm);
  }

  /** Runs the command line. */
  @SuppressWarnings("unchecked")
  public static void main(String[] arguments) throws Exception {
    String tooOld = javaIsTooOld();
    if (tooOld != null) {
      System.err.println("lamina: " + tooOld);
      System.exit(2);
    }
    ClassLoader loader = new PrivateLoader(jar(), Entry.class.getClassLoader());
    Thread.currentThread().setContextClassLoader(loader);
    Object commandLine =
        loader.loadClass("dev.lamina.agent.CommandLineStart").getConstructor().newInstance();
    System.exit(((ToIntFunction<String[]>) commandLine).applyAsInt(arguments));
  }

  /** Returns the complaint, or null if this Java will do. */
  static @Nullable String javaIsTooOld() {
    String version = System.getProperty("java.specification.version", "");
    return version.startsWith("1.") || Integer.parseInt(version) < 17
        ? "needs Java 17 or later, and this is Java " + version
        : null;
  }

  /** JAVA_TOOL_OPTIONS reaches javac, keytool and our own command line too. */
  private static boolean isTool() throws IOException, URISyntaxException {
    String command = System.getProperty("sun.java.command", "");
    if (command.isEmpty()) {
      // "java -version", as start scripts run it. A native service wrapper has no command either.
      return "SUN_STANDARD".equals(System.getProperty("sun.java.launcher"));
    }
    String classPath = System.getProperty("java.class.path", "");
    if (classPath.isEmpty() || !isFirstWord(classPath, command)) {
      return (command.startsWith("jdk.") || command.startsWith("java."))
          && !command.contains("com.sun.tools.javac.launcher.");
    }
    // This is "java -jar". Our classes come from that very jar if it is the command line, but also
    // if it is an app with the agent merged in. Only the manifest tells the two apart.
    File jar = jar();
    return new File(classPath).getName().equals(jar.getName())
        && new File(classPath).length() == jar.length()
        && Entry.class.getName().equals(mainClassOf(jar));
  }

  private static boolean isFirstWord(String word, String command) {
    return command.startsWith(word)
        && (command.length() == word.length() || command.charAt(word.length()) == ' ');
  }

  private static @Nullable String mainClassOf(File jar) throws IOException {
    try (JarFile file = new JarFile(jar, false)) {
      Manifest manifest = file.getManifest();
      return manifest == null ? null : manifest.getMainAttributes().getValue("Main-Class");
    }
  }

  private static File jar() throws URISyntaxException {
    URL location = Entry.class.getProtectionDomain().getCodeSource().getLocation();
    return location.getProtocol().equals("jar")
        ? AgentJar.fileOf(location)
        : new File(location.toURI());
  }
}
