package dev.lamina.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Types that another compiler makes, in a JVM of its own. */
final class CompiledTypes implements AutoCloseable {
  static final String CLASS_PATH = System.getProperty("java.class.path");

  private final URLClassLoader loader;

  /** Runs a tool of the JDK, which must write its classes to the folder. */
  CompiledTypes(Path folder, String tool, String... arguments) throws Exception {
    Path log = folder.resolve("compiler.log");
    ProcessBuilder command =
        new ProcessBuilder(Path.of(System.getProperty("java.home"), "bin", tool).toString());
    command.command().addAll(List.of(arguments));
    Process compiler = command.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      assertThat(compiler.waitFor(5, TimeUnit.MINUTES)).isTrue();
      assertThat(compiler.exitValue()).as(Files.readString(log)).isZero();
    } finally {
      compiler.destroy();
    }
    loader = new URLClassLoader(new URL[] {folder.toUri().toURL()}, getClass().getClassLoader());
  }

  static String pathOf(String className) throws Exception {
    Class<?> type = Class.forName(className, false, CompiledTypes.class.getClassLoader());
    return Path.of(type.getProtectionDomain().getCodeSource().getLocation().toURI()).toString();
  }

  Class<?> type(String name) throws ClassNotFoundException {
    return loader.loadClass(name);
  }

  /** Binds a type to a section that is given in YAML. */
  String bind(String type, String section) throws ClassNotFoundException {
    return Rig.of("other: 1\nv: " + section).get("v", type(type)).toString();
  }

  @Override
  public void close() throws IOException {
    loader.close();
  }
}
