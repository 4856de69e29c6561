package dev.lamina.smoke.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Sandbox;
import dev.lamina.smoke.guest.Libraries;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Libraries that wrap or replace Spring's sources, and what only some versions of Boot do. */
class SpringLibrariesIT {
  private static final String PAGE =
      SpringApp.HEAD
          + """
      @Component("page") public class Page {
        @Value("${page.title}") String title;
        public String heading() { return title.chars().allMatch(c -> c < 128) ? title : title.chars().boxed().toList().toString(); }
      }
      """;

  @RegisterExtension final Sandbox box = new Sandbox();

  private void build(Boot boot, String library, String... sources) {
    List<Path> jars = boot.jars();
    jars.addAll(Libraries.of(library));
    SpringApp.compile(box, jars, sources);
  }

  @Test
  void whatJasyptDecryptsStaysMaskedAndOverridesStillReachTheBeans() {
    build(
        Boot.V3,
        "jasypt",
        PAGE,
        SpringApp.HEAD
            + """
        @Configuration @com.ulisesbocchio.jasyptspringboot.annotation.EnableEncryptableProperties
        public class Reversing {
          @Bean static org.jasypt.encryption.StringEncryptor jasyptStringEncryptor() {
            return new org.jasypt.encryption.StringEncryptor() {
              public String encrypt(String text) { return decrypt(text); }
              public String decrypt(String text) { return new StringBuilder(text).reverse().toString(); }
            };
          }
        }
        """);
    box.write("application.properties", "page.title=a\nnote=ENC(YRANAC)\nline=is ${note}");
    SpringApp app = SpringApp.start(box, "");
    assertThat(app.property("line")).isEqualTo("is CANARY");
    assertThat(app.shown())
        .containsEntry("page.title", "a")
        .containsEntry("note", "******")
        .containsEntry("line", "******");
    for (String title : List.of("b", "c")) {
      assertThat(app.call("set", "page.title", title)).contains("applied");
      assertThat(app.value("@page.heading()") + app.property("page.title"))
          .isEqualTo(title + title);
    }
    app.call("unset", "page.title");
    assertThat(app.value("@page.heading()")).isEqualTo("a");
  }

  @Test
  void editsAndOverridesGoOnAfterSpringCloudHasReplacedTheSources() {
    build(Boot.V3, "boot3-cloud", PAGE);
    box.write("application.properties", "page.title=a");
    SpringApp app = SpringApp.start(box, "beans=live");
    app.call("set", "page.title", "b");
    app.value("getBean(T(org.springframework.cloud.context.refresh.ContextRefresher)).refresh()");
    app.call("unset", "page.title");
    assertThat(app.value("@page.heading()")).isEqualTo("a");
    box.write("application.properties", "page.title=c");
    app.awaitValue("@page.heading()", "c");
  }

  @Test
  void anEditKeepsTheEncodingOfItsImportAndALevelInItWaitsForARestart() {
    SpringApp.compile(box, Boot.V4.jars(), PAGE);
    box.write(
        "application.properties", "spring.config.import=file:more.properties[encoding=utf-8]");
    box.write("more.properties", "page.title=é\nlogging.level.page=INFO");
    SpringApp app = SpringApp.start(box, "beans=live");
    box.write("more.properties", "page.title=ß\nlogging.level.page=DEBUG");
    app.awaitValue("@page.heading()", "[223]");
    assertThat(app.shown()).containsEntry("logging.level.page", "INFO");
    assertThat(app.attribute("SourceLines")).containsPattern("changed on disk.*logging.level.page");
  }

  @Test
  void aBootOlderThanTheSupportedOnesIsNamedAndStillWorks() {
    List<Path> jars = Boot.V2.jars();
    jars.removeIf(jar -> jar.getFileName().toString().startsWith("spring-boot"));
    jars.addAll(Libraries.of("old-boot"));
    SpringApp.compile(box, jars, PAGE);
    box.write("application.properties", "page.title=a");
    SpringApp app = SpringApp.start(box, "");
    assertThat(app.attribute("SourceLines")).contains("2.6.15", "not supported");
    app.call("set", "page.title", "b");
    assertThat(app.value("@page.heading()")).isEqualTo("b");
  }
}
