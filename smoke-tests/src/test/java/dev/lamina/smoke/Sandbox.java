package dev.lamina.smoke;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * A folder in which a test writes files, compiles an app and starts JVMs. After the test, the JVMs
 * are ended and the folder is deleted. Use it with {@code @RegisterExtension}.
 */
public final class Sandbox implements AfterEachCallback {
  /** The checkout. */
  public static final Path ROOT =
      Path.of(System.getProperty("lamina.root", "..")).toAbsolutePath().normalize();

  public static final Path JAR = ROOT.resolve("agent/target/lamina.jar");

  /** The JDK that the apps run on. */
  public static final Path JDK =
      Path.of(System.getProperty("lamina.jdk", System.getProperty("java.home")));

  private static final Pattern PACKAGE = Pattern.compile("(?m)^package ([\\w.]+);");
  private static final Pattern TYPE =
      Pattern.compile(
          "(?m)^(?:@\\S+ |public |final |abstract )*(?:class|record|enum|interface) (\\w+)");

  public final Path folder = io(() -> Files.createTempDirectory("lamina-it").toRealPath());

  /** The only variables that the JVMs get. */
  public final Map<String, String> variables = new HashMap<>(Map.of("LANG", "C.UTF-8"));

  private final List<Path> classPath = new ArrayList<>(List.of(folder.resolve("classes")));
  private final List<Jvm> started = new CopyOnWriteArrayList<>();

  /** Returns the feature version of the JDK that the apps run on. */
  public static int jdkVersion() {
    Matcher version =
        Pattern.compile("JAVA_VERSION=\"(\\d+)")
            .matcher(io(() -> Files.readString(JDK.resolve("release"))));
    assertThat(version.find()).isTrue();
    return Integer.parseInt(version.group(1));
  }

  /** Returns the jar on the tests' own class path that holds a class. */
  public static Path jarOf(Class<?> type) {
    return Path.of(URI.create(type.getProtectionDomain().getCodeSource().getLocation().toString()));
  }

  /** Saves a file as an editor would, by renaming a finished copy over it. */
  public Path write(String name, String text) {
    Path file = folder.resolve(name);
    return io(
        () -> {
          Files.createDirectories(file.getParent());
          Path copy = Files.writeString(Files.createTempFile(folder, ".save", ""), text);
          return Files.move(copy, file, StandardCopyOption.ATOMIC_MOVE);
        });
  }

  /** Adds jars to the class path of what is compiled and started from now on. */
  public Sandbox use(List<Path> jars) {
    classPath.addAll(jars);
    return this;
  }

  public String classPath() {
    return join(classPath);
  }

  public static String join(List<Path> paths) {
    return paths.stream().map(Path::toString).collect(Collectors.joining(File.pathSeparator));
  }

  /** Compiles sources against the agent's jar into {@code classes}. */
  public Sandbox compile(String... sources) {
    compileTo("classes", List.of(), sources);
    return this;
  }

  /** Compiles into a folder, with further options. The test's own compiler saves starting a JVM. */
  public Path compileTo(String target, List<String> options, String... sources) {
    ByteArrayOutputStream messages = new ByteArrayOutputStream();
    String[] arguments = javacArguments(target, options, sources).toArray(String[]::new);
    int status = ToolProvider.getSystemJavaCompiler().run(null, messages, messages, arguments);
    assertThat(status).as(messages.toString(StandardCharsets.UTF_8)).isZero();
    return folder.resolve(target);
  }

  /** Compiles with the javac of the JDK that the apps run on, and so for its newest language. */
  public Sandbox compileWithThatJdk(String... sources) {
    Jvm javac = tool("javac", javacArguments("classes", List.of(), sources));
    assertThat(javac.exitCode()).as(javac.stderr()).isZero();
    return this;
  }

  private List<String> javacArguments(String target, List<String> options, String... sources) {
    List<String> arguments = new ArrayList<>(options);
    String path = classPath() + File.pathSeparator + JAR;
    arguments.addAll(List.of("-proc:none", "-encoding", "UTF-8", "-cp", path));
    arguments.addAll(List.of("-d", folder.resolve(target).toString()));
    for (String source : sources) {
      Matcher owner = PACKAGE.matcher(source);
      Matcher type = TYPE.matcher(source);
      String name = type.find() ? type.group(1) : "module-info";
      String where = owner.find() ? owner.group(1).replace('.', '/') + "/" : "";
      arguments.add(write("src/" + target + "/" + where + name + ".java", source).toString());
    }
    return arguments;
  }

  /** Returns the flag that loads the agent with the given options, which may be empty. */
  public static String agent(String options) {
    return "-javaagent:" + JAR + (options.isEmpty() ? "" : "=" + options);
  }

  /** Starts an app under the agent: JVM flags, the main class, then its arguments. */
  public Jvm start(String agentOptions, String... command) {
    List<String> arguments = new ArrayList<>(List.of(agent(agentOptions), "-cp", classPath()));
    arguments.addAll(List.of(command));
    return tool("java", arguments);
  }

  /** Starts {@code java} with just these arguments. */
  public Jvm java(String... arguments) {
    return tool("java", List.of(arguments));
  }

  /** Runs Lamina's command line to its end. */
  public Jvm lamina(String... command) {
    List<String> arguments =
        new ArrayList<>(List.of("-XX:TieredStopAtLevel=1", "-jar", JAR.toString()));
    arguments.addAll(List.of(command));
    return tool("java", arguments).finish();
  }

  /** Starts any tool of the JDK. */
  public Jvm tool(String name, List<String> arguments) {
    List<String> command = new ArrayList<>(List.of(JDK.resolve("bin").resolve(name).toString()));
    command.addAll(arguments);
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    builder.environment().clear();
    builder.environment().putAll(variables);
    Jvm jvm = new Jvm(io(builder::start));
    started.add(jvm);
    return jvm;
  }

  @Override
  public void afterEach(ExtensionContext context) throws IOException {
    started.forEach(Jvm::kill);
    try (Stream<Path> files = Files.walk(folder)) {
      files.sorted(Comparator.reverseOrder()).forEach(file -> file.toFile().delete());
    }
  }

  /** Work that may throw what a test has no use for. */
  public interface Io<T> {
    T call() throws IOException;
  }

  public static <T> T io(Io<T> work) {
    try {
      return work.call();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
