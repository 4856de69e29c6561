package dev.lamina.smoke;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** What the built jar holds, for the app and for a vulnerability scanner. */
class JarIT {
  private static final String METADATA = "META-INF/libraries/META-INF/maven/";

  @AutoClose private final ZipFile jar = Sandbox.io(() -> new ZipFile(Sandbox.JAR.toFile()));

  private final List<String> files =
      jar.stream().filter(entry -> !entry.isDirectory()).map(ZipEntry::getName).toList();

  private record Library(String group, String artifact, String version) {
    Path jar() {
      return Path.of(
          System.getProperty("lamina.repository"),
          group.replace('.', '/'),
          artifact,
          version,
          artifact + "-" + version + ".jar");
    }
  }

  @Test
  void noThirdPartyClassIsVisibleToTheApp() {
    assertThat(files)
        .contains(
            "dev/lamina/Setting.class",
            "META-INF/licenses/tomlj/ANTLR-LICENSE",
            "META-INF/licenses/jackson-databind/NOTICE",
            "META-INF/licenses/jackson-annotations/NOTICE");
    assertThat(files)
        .filteredOn(name -> name.endsWith(".class"))
        .allMatch(name -> name.matches("dev/lamina/(spi/|boot/)?[^/]+"));
    assertThat(files)
        .filteredOn(name -> !name.endsWith(".class") && !name.startsWith("private/"))
        .allMatch(
            name ->
                name.matches(
                    "META-INF/(MANIFEST.MF|LICENSE|NOTICE|services/.+JConsolePlugin"
                        + "|(licenses|libraries|maven/dev.lamina)/.+|sbom/lamina.cdx.json)"));
  }

  @Test
  void anOldJvmCanLoadTheEntry() throws IOException {
    assertThat(bytesOf(jar, "dev/lamina/boot/Entry.class")[7])
        .as("the class version of Java 8")
        .isEqualTo((byte) 52);
  }

  @Test
  void eachPrivateClassIsAsItWasCompiledHereOrInADeclaredLibrary() throws IOException {
    List<String> unchanged = new ArrayList<>();
    for (Library library : declaredLibraries()) {
      try (ZipFile original = new ZipFile(library.jar().toFile())) {
        int before = unchanged.size();
        for (String name : original.stream().map(ZipEntry::getName).toList()) {
          addIfPackedUnchanged(name, bytesOf(original, name), unchanged);
        }
        assertThat(unchanged).as("the classes of %s", library).hasSizeGreaterThan(before);
      }
    }
    for (String module : "agent config-runtime jmx cli console integrations".split(" ", 0)) {
      Path classes = Sandbox.ROOT.resolve(module + "/target/classes");
      try (var all = Files.walk(classes)) {
        for (Path file : all.filter(Files::isRegularFile).toList()) {
          String name = classes.relativize(file).toString().replace('\\', '/');
          addIfPackedUnchanged(name, Files.readAllBytes(file), unchanged);
        }
      }
    }

    assertThat(files.stream().filter(name -> name.endsWith(".classdata")))
        .containsExactlyInAnyOrderElementsOf(unchanged);
  }

  private void addIfPackedUnchanged(String name, byte[] compiled, List<String> unchanged)
      throws IOException {
    String packed = "private/" + name + "data";
    if (jar.getEntry(packed) != null) {
      assertThat(bytesOf(jar, packed)).as(packed).isEqualTo(compiled);
      unchanged.add(packed);
    }
  }

  @Test
  void theSbomListsExactlyTheLibrariesThatHaveMavenMetadata() throws IOException {
    JsonNode sbom = JsonMapper.shared().readTree(bytesOf(jar, "META-INF/sbom/lamina.cdx.json"));
    List<Library> listed = new ArrayList<>();
    for (JsonNode component : sbom.get("components")) {
      assertThat(component.get("scope").asString()).isEqualTo("required");
      listed.add(
          new Library(
              component.get("group").asString(),
              component.get("name").asString(),
              component.get("version").asString()));
    }

    assertThat(listed)
        .filteredOn(library -> !library.group().equals("dev.lamina"))
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(declaredLibraries());
  }

  private List<Library> declaredLibraries() throws IOException {
    List<Library> libraries = new ArrayList<>();
    for (String name : files) {
      if (name.startsWith(METADATA) && name.endsWith("/pom.properties")) {
        assertThat(files).contains(name.replace("pom.properties", "pom.xml"));
        Properties pom = new Properties();
        try (InputStream in = jar.getInputStream(jar.getEntry(name))) {
          pom.load(in);
        }
        libraries.add(
            new Library(
                pom.getProperty("groupId"),
                pom.getProperty("artifactId"),
                pom.getProperty("version")));
      }
    }
    return libraries;
  }

  private static byte[] bytesOf(ZipFile zip, String name) throws IOException {
    try (InputStream in = zip.getInputStream(zip.getEntry(name))) {
      return in.readAllBytes();
    }
  }
}
