package dev.lamina.integrations.spring.code;

import static dev.lamina.integrations.spring.code.App.uses;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeout;

import java.io.IOException;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import net.bytebuddy.jar.asm.ClassWriter;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;

/** Classes that are compiled here, so that they lie in jars and folders of their own. */
class PlacesTest {
  private static final String SETTINGS = "package lib; public class Settings { public int size; }";

  @TempDir Path folder;

  @Test
  void looksInTheFieldsPackageAndInTheJarsOfHolders() throws Exception {
    compile(
        Map.of(
            "Settings",
            SETTINGS,
            "Near",
            reader("lib", "Near"),
            "Far",
            reader("lib.far", "Far"),
            "Aide",
            reader("user.aide", "Aide"),
            "Holder",
            "package user; public class Holder { public Holder(lib.Settings settings) {} }"));
    Files.writeString(folder.resolve("classes/user/Broken.class"), "no class file");
    try (var loader = loader(jar("lib"), jar("user"))) {
      App app = start(loader, "lib.Settings", "user.Holder");
      Class<?> settings = loader.loadClass("lib.Settings");
      assertThat(app.usesOf(settings, "size")).isEqualTo(uses("lib.Near#read", ""));
      app.context.getBean("user.Holder");
      assertThat(app.usesOf(settings, "size"))
          .isEqualTo(uses("lib.Near#read user.aide.Aide#read", ""));
      assertThat(loader.loadClass("user.aide.Aide")).isNotNull();
    }
  }

  @Test
  void looksInAllOfAFolderAndReadsClassesOfANewerJava() throws Exception {
    compile(Map.of("Settings", SETTINGS, "Far", reader("other", "Far")));
    Path far = folder.resolve("classes/other/Far.class");
    byte[] bytes = Files.readAllBytes(far);
    bytes[7] = 99;
    Files.write(far, bytes);
    try (var loader = loader(folder.resolve("classes"))) {
      assertThat(start(loader, "lib.Settings").usesOf(loader.loadClass("lib.Settings"), "size"))
          .isEqualTo(uses("other.Far#read", ""));
    }
  }

  @Test
  void answersForThousandsOfFieldsWithoutReadingTheClassAgain() throws Exception {
    Files.write(
        Files.createDirectories(folder.resolve("classes/lib")).resolve("Big.class"), bigClass());
    try (var loader = loader(folder.resolve("classes"))) {
      App app = start(loader, "lib.Big");
      Object big = app.context.getBean("lib.Big");
      Map<String, Method> methods = new HashMap<>();
      Stream.of(big.getClass().getDeclaredMethods())
          .forEach(each -> methods.put(each.getName(), each));

      assertTimeout(
          Duration.ofSeconds(20),
          () -> {
            for (Field field : big.getClass().getDeclaredFields()) {
              Method setter = methods.get("setF" + field.getName().substring(1));
              assertThat(SetterCode.of(setter).argumentField()).isEqualTo(field);
              assertThat(
                      app.classes
                          .usesOf(
                              new Subject("lib.Big", List.of(big), List.of(field), setter, null))
                          .running())
                  .hasSize(1);
              assertThat(app.classes.startUpWritersOf("lib.Big", field)).isEmpty();
            }
          });
    }
  }

  /** Has a setter and a reader for each of 5,000 fields. The compiler would take seconds. */
  private static byte[] bigClass() {
    ClassWriter type = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    type.visit(Opcodes.V17, Opcodes.ACC_PUBLIC, "lib/Big", null, "java/lang/Object", null);
    addMethod(
        type,
        "<init>",
        "()V",
        code ->
            code.visitMethodInsn(
                Opcodes.INVOKESPECIAL, "java/lang/Object", "<init>", "()V", false));
    for (int i = 0; i < 5000; i++) {
      String field = "f" + i;
      type.visitField(0, field, "I", null, null);
      addMethod(
          type,
          "use" + i,
          "()V",
          code -> code.visitFieldInsn(Opcodes.GETFIELD, "lib/Big", field, "I"));
      addMethod(
          type,
          "setF" + i,
          "(I)V",
          code -> {
            code.visitVarInsn(Opcodes.ILOAD, 1);
            code.visitFieldInsn(Opcodes.PUTFIELD, "lib/Big", field, "I");
          });
    }
    return type.toByteArray();
  }

  private static void addMethod(
      ClassWriter type, String name, String descriptor, Consumer<MethodVisitor> onThis) {
    MethodVisitor code = type.visitMethod(Opcodes.ACC_PUBLIC, name, descriptor, null, null);
    code.visitVarInsn(Opcodes.ALOAD, 0);
    onThis.accept(code);
    code.visitInsn(Opcodes.RETURN);
    code.visitMaxs(0, 0);
  }

  private static String reader(String inPackage, String name) {
    return "package %s; public class %s { public int read(lib.Settings s) { return s.size; } }"
        .formatted(inPackage, name);
  }

  private void compile(Map<String, String> sources) throws IOException {
    List<String> arguments =
        new ArrayList<>(List.of("-proc:none", "-d", folder.resolve("classes").toString()));
    for (var source : sources.entrySet()) {
      arguments.add(
          Files.writeString(folder.resolve(source.getKey() + ".java"), source.getValue())
              .toString());
    }
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, arguments.toArray(String[]::new)))
        .isZero();
  }

  /** Packs a package and those below it, without entries for folders. */
  private Path jar(String top) throws IOException {
    Path classes = folder.resolve("classes");
    Path jar = folder.resolve(top + " 1.jar");
    try (var out = new JarOutputStream(Files.newOutputStream(jar));
        Stream<Path> files = Files.walk(classes.resolve(top))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        out.putNextEntry(new JarEntry(classes.relativize(file).toString().replace('\\', '/')));
        Files.copy(file, out);
      }
    }
    return jar;
  }

  private static URLClassLoader loader(Path... places) throws IOException {
    URL[] urls = new URL[places.length];
    for (int i = 0; i < urls.length; i++) {
      urls[i] = places[i].toUri().toURL();
    }
    return new URLClassLoader(urls, PlacesTest.class.getClassLoader());
  }

  /** Starts a context with lazy beans that are named as their classes. */
  private static App start(ClassLoader loader, String... beans) throws ClassNotFoundException {
    var context = new AnnotationConfigApplicationContext();
    context.setClassLoader(loader);
    for (String name : beans) {
      context.registerBean(name, loader.loadClass(name), bean -> bean.setLazyInit(true));
    }
    context.refresh();
    return new App(context);
  }
}
