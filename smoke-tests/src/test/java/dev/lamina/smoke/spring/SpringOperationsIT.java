package dev.lamina.smoke.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Dry runs, undo and the history, where Spring has the values. */
class SpringOperationsIT {
  private static final String PAGES =
      """
      package shop;
      import org.springframework.beans.factory.annotation.Value;
      @org.springframework.stereotype.Component
      public class Pages {
        @Value("${shop.size}") int size;
        final String title;
        Pages(@Value("${shop.title}") String title) { this.title = title; }
        public int size() { return Math.max(1, size); }
      }
      """;
  private static final String FILE =
      "shop:\n  size: 10\n  title: a\n  raw: MARK1\n  password: ${shop.raw}\n";

  @RegisterExtension final Sandbox box = new Sandbox();
  private SpringApp app;

  @BeforeEach
  void start() {
    SpringApp.compile(box, Boot.V3.jars(), PAGES);
    box.write("application.yml", FILE);
    app = SpringApp.start(box, "beans=live,state=state");
  }

  private String lamina(int status, String words) {
    Jvm command = box.lamina((words + " --pid=" + app.jvm.pid()).split(" ", -1));
    assertThat(command.exitCode()).as("%s", command).isEqualTo(status);
    return command.stdout() + command.stderr();
  }

  @Test
  void aDryRunGivesTheVerdictsOfTheRealChange() {
    assertThat(lamina(0, "set shop.size=20 shop.title=b shop.raw=MARK2 --dry-run"))
        .contains(
            "shop:size = 20",
            "10  app: application.yml:2",
            "applied        shop.Pages#size",
            "needs restart")
        .doesNotContain("MARK");
    assertThat(lamina(1, "set shop.size many --dry-run")).contains("can't take it");
    assertThat(lamina(1, "set shop.size=20 shop.title=b --must-apply"))
        .contains("shop:title: a change would not take effect");

    assertThat(app.value("@pages.size() + environment.getProperty('shop.size')")).isEqualTo("1010");
    assertThat(lamina(0, "explain shop.size")).startsWith("shop:size = 10");
    assertThat(app.attribute("Version")).isEqualTo("1");
  }

  @Test
  void aLiveEditOfSpringsFileIsRecordedAndCanBeUndone() throws IOException {
    box.write("application.yml", FILE.replace("10", "30"));
    app.awaitValue("@pages.size()", "30");
    assertThat(lamina(0, "history"))
        .contains("reload shop:size: \"10\" -> \"30\" from app: application.yml:2  [#1]");
    assertThat(lamina(0, "undo")).contains("shop:size = 10", "applied");
    assertThat(app.value("@pages.size()")).isEqualTo("10");

    box.write("application.yml", "shop:\n  size: 30\n  title: a\n");
    app.awaitValue("environment.containsProperty('shop.raw')", "false");
    assertThat(lamina(0, "history") + Files.readString(box.folder.resolve("state/audit.jsonl")))
        .contains("shop:raw")
        .doesNotContain("MARK");
  }
}
