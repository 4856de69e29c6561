package dev.lamina.smoke.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Sandbox;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * What {@code status} says that the next start of a Boot app would bring, and that looking stays
 * small.
 */
class SpringRestartIT {
  @RegisterExtension final Sandbox box = new Sandbox();

  private SpringApp start(String options, String... flags) {
    SpringApp.compile(box, Boot.V3.jars());
    return SpringApp.start(box, options, flags);
  }

  @Test
  void aRotatedTreeANewFileAndABrokenOneAreNoticed() {
    box.write("tree/shop.size", "30\n");
    box.write("tree/shop.password", "MARK1");
    box.write("application.yml", "spring.config.import: configtree:tree/\nplain: shown\n");
    SpringApp app = start("unmaskSource=*tree*");
    assertThat(app.call("get", "shop.size")).isEqualTo("30");
    assertThat(app.attribute("SourceLines")).doesNotContain("changed on disk");

    box.write("tree/shop.password", "MARK2");
    box.write("config/application.properties", "db.password=${raw}\nraw=MARK3\nlimit=4");
    box.write("application.yml", "a: 1\nb: @MARK4\n");
    assertThat(app.attribute("SourceLines"))
        .contains(
            "a restart changes shop.password",
            "config/application.properties: changed on disk",
            "limit: (not set) -> 4")
        .doesNotContain("MARK");
    assertThat(app.attribute("Problems"))
        .contains("app: application.yml:2: warning")
        .doesNotContain("MARK");
    assertThat(app.attribute("Healthy")).isEqualTo("true");
  }

  @Test
  void neitherPlaceholdersNorALaterEditCostASmallHeap() {
    box.write(
        "application.properties",
        IntStream.range(0, 30)
            .mapToObj(i -> "a%2$d=${a%1$d}${a%1$d}\n".formatted(i, i + 1))
            .collect(Collectors.joining("", "a0=" + "x".repeat(1000) + "\n", "")));
    box.write("application.yml", "v: 1");
    SpringApp app = start("", "-Xmx64m", "-XX:+ExitOnOutOfMemoryError");

    box.write(
        "application.yml",
        IntStream.range(0, 8)
            .mapToObj(i -> "b%d: &b%<d [%s]\n".formatted(i + 1, ("*b" + i + ",").repeat(7)))
            .collect(Collectors.joining("", "b0: &b0 [x]\n", "")));
    assertThat(app.attribute("SourceLines")).contains("too large to compare");
    assertThat(app.call("set", "v", "2")).contains("v = 2");
  }
}
