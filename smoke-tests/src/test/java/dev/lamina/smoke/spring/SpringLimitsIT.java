package dev.lamina.smoke.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Sandbox;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What is said and shown where Spring's configuration and Lamina's part ways. */
class SpringLimitsIT {
  private static final String MASK = "******";
  private static final String BEANS =
      SpringApp.HEAD
          + """
          import org.springframework.core.env.*;
          @Component("shop") @ConfigurationProperties("shop") public class Shop {
            @Autowired ConfigurableEnvironment environment;
            @Value("${shop.size:0}") public int byValue;
            private int size;
            public int getSize() { return size; }
            public void setSize(int size) { this.size = size; }
            public String sizes() { return byValue + " " + size; }
            public void outrank() {
              environment.getPropertySources().addFirst(new MapPropertySource("first", Map.of("shop.size", "77")));
            }
            public volatile String heard = "";
            public void listen() throws Exception {
              java.lang.management.ManagementFactory.getPlatformMBeanServer().addNotificationListener(
                  new javax.management.ObjectName("dev.lamina:type=Config"),
                  (told, any) -> heard += told.getMessage() + Arrays.toString((String[]) told.getUserData()), null, null);
            }
            public void startAnother() {
              org.springframework.boot.SpringApplication.run(Object.class, "--spring.config.name=other");
            }
          }
          """;

  @RegisterExtension final Sandbox box = new Sandbox();

  @BeforeEach
  void compile() {
    SpringApp.compile(box, Boot.V3.jars(), BEANS);
  }

  @Test
  void anOverrideThatTheAppOutranksIsNotLiveAndIsStillTakenBack() {
    box.write("application.properties", "shop.size=20");
    SpringApp app = SpringApp.start(box, "");
    app.call("requireLiveReader", "shop.size");
    app.call("set", "shop.size", "41");
    assertThat(app.value("@shop.sizes()")).isEqualTo("41 41");

    app.value("@shop.outrank()");
    app.call("unset", "shop.size");

    assertThat(app.value("@shop.sizes()")).isEqualTo("20 20");
    assertThat(app.refused("requireLiveReader", "shop.size"))
        .contains("first ranks above the overrides");
  }

  @Test
  void afterAnAttachAValueOfLaminasFileIsNotClaimedForABean() {
    box.write("application.properties", "raw=CANARY");
    box.write("appsettings.yaml", "shop.size: 5\napi.token: ${raw}");
    SpringApp app = SpringApp.run(box, "shop.Main");
    app.attach();

    assertThat(SpringApp.verdicts(app.call("explain", "shop.size")))
        .hasSize(2)
        .allMatch(line -> line.matches("needs restart .*Spring does not have this value.*"));
    assertThat(app.value("@shop.sizes()")).isEqualTo("0 0");
    assertThat(app.shown()).containsEntry("raw", MASK);
    app.call("requireLiveReader", "shop.size");
    assertThat(SpringApp.verdicts(app.call("set", "shop.size", "6")))
        .allMatch(line -> line.startsWith("applied"));
    assertThat(app.value("@shop.sizes()")).isEqualTo("6 6");
  }

  @Test
  void whatSharesItsSourceWithASecretIsMaskedInEveryContext() {
    box.write(
        "application.properties", "db.password=${raw}\nraw=CANARY1\nline=x-${raw}\nplain=shown");
    box.write("appsettings.yaml", "copy: ${raw}");
    box.write("other.properties", "mq.password=${own}\nown=CANARY2\nown-line=x-${own}");
    SpringApp app = SpringApp.start(box, "");
    app.value("@shop.startAnother()");

    assertThat(app.shown())
        .contains(
            Map.entry("plain", "shown"),
            Map.entry("line", MASK),
            Map.entry("own", MASK),
            Map.entry("own-line", MASK));
    app.call("set", "db.password", "new");
    app.call("set", "mq.password", "new");
    assertThat(app.call("show", "", "", "")).contains("copy").doesNotContain("CANARY");
  }

  @Test
  void whatOneContextMakesSecretIsMaskedInTheOthersToo() {
    String shared = "first=CANARY1\nsecond=CANARY2\nplain=shown\nauth=true\nuri=x?a=${auth}\n";
    box.write("application.properties", shared + "db.password=${first}");
    box.write(
        "other.properties", shared + "line=x-${first}\nmq.password=${second}\nftp.pw=${early}");
    SpringApp app = SpringApp.start(box, "");
    app.call("set", "early", "CANARY3");
    app.value("@shop.startAnother()");

    assertThat(app.shown())
        .contains(
            Map.entry("line", MASK),
            Map.entry("second", MASK),
            Map.entry("plain", "shown"),
            Map.entry("uri", "x?a=true"));
    assertThat(List.of(app.attribute("OverrideLines"), app.attribute("HistoryLines")))
        .allSatisfy(lines -> assertThat(lines).contains("early").doesNotContain("CANARY"));
  }

  @Test
  void aKeyThatOnlySpringsFileMakesSecretIsMaskedInTheHistoryAndItsNotifications() {
    box.write("application.properties", "db.password=${raw}");
    box.write("appsettings.yaml", "raw: CANARY1\nline: x-${raw}\nplain: old");
    SpringApp app = SpringApp.start(box, "");
    app.attribute("HistoryLines");
    app.value("@shop.listen()");

    box.write("appsettings.yaml", "raw: CANARY2\nplain: new");

    Jvm.await().untilAsserted(() -> assertThat(app.value("@shop.heard")).contains("reload"));
    assertThat(List.of(app.attribute("HistoryLines"), app.value("@shop.heard")))
        .allSatisfy(
            lines ->
                assertThat(lines)
                    .contains("raw", "line", "\"old\" -> \"new\"")
                    .doesNotContain("CANARY"));
    assertThat(app.attribute("History")).contains("raw").doesNotContain("CANARY");
  }

  @Test
  void aKeyThatASecretWouldCopyIsMaskedBeforeItIsSetAndAfterItIsGone() {
    box.write("application.properties", "db.password=${coming:none}\nmq.password=${going:none}");
    box.write("appsettings.yaml", "going: CANARY1\nplain: 1");
    SpringApp app = SpringApp.start(box, "state=state");

    assertThat(app.refused("persist", "coming", "CANARY2")).contains("keyFile");
    String answers = app.call("set", "coming", "CANARY2") + app.call("unset", "coming");
    box.write("appsettings.yaml", "plain: 1");

    app.awaitAttribute("HistoryLines", "reload going");
    assertThat(answers + app.attribute("HistoryLines") + app.jvm.stderr())
        .contains("set coming")
        .doesNotContain("CANARY");
  }

  @Test
  void aVariableIsAsSecretAsTheKeyThatItSets() {
    box.write("application.properties", "api.token=${vendor.live}\nbilling.iban=x\nstripe.live=x");
    box.variables.putAll(
        Map.of(
            "VENDOR_LIVE", "CANARY1",
            "BILLING_IBAN", "CANARY2",
            "STRIPE_LIVE", "CANARY3",
            "SPRING_APPLICATION_JSON", "{\"billing\": {\"iban\": \"CANARY4\"}}",
            "SHOP_COLOUR", "red"));
    SpringApp app = SpringApp.start(box, "mask=billing:iban,mask=STRIPE_LIVE");

    assertThat(app.call("show", "", "", "true"))
        .containsPattern("shop_colour +red")
        .contains("vendor_live", "billing_iban", "stripe_live", "spring_application_json")
        .doesNotContain("CANARY");
    app.call("set", "VENDOR_LIVE", "CANARY5");
    assertThat(app.attribute("HistoryLines") + app.jvm.stderr()).doesNotContain("CANARY");
  }

  @Test
  void aFileThatIsDeletedIsSaidToBeGone() throws IOException {
    box.write("application.properties", "shop.size=1");
    SpringApp app = SpringApp.start(box, "");

    Files.delete(box.folder.resolve("application.properties"));

    assertThat(app.attribute("SourceLines"))
        .containsPattern("application.properties: changed on disk.*it is gone");
  }
}
