package dev.lamina.smoke.guest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Sandbox;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LogLevelsIT {
  @RegisterExtension final Sandbox box = new Sandbox();

  @ParameterizedTest
  @EnumSource
  void levelsHoldUntilTheyAreRemoved(LoggingApp logging) {
    logging.install(box);
    box.write("appsettings.json", "{\"Logging\": {\"LogLevel\": {\"com.shop.db\": \"Trace\"}}}");
    box.variables.put("LOGGING__LOGLEVEL__COM__SHOP__ORDER_SERVICE", "None");
    Jvm app = box.start("", "-Xverify:all", "-XX:TieredStopAtLevel=1", "App");

    assertThat(app.ask("level com.shop.db.Pool")).isEqualTo("TRACE");
    assertThat(app.ask("level com.shop.Cart")).isEqualTo("INFO");
    assertThat(app.ask("level com.shop.OrderService.Audit")).isEqualTo("OFF");

    assertThat(app.ask("set Logging:LogLevel:Default Critical")).isEqualTo("ok");
    assertThat(app.ask("level org.other")).isIn("ERROR", "FATAL");
    app.ask("set logging.level.com.shop fine");
    assertThat(app.ask("level com.shop.Cart")).isEqualTo("DEBUG");
    app.ask("debug com.shop.Cart first-detail");
    assertThat(app.ask("set logging.level.com.shop DEBGU")).contains("did you mean DEBUG?");

    assertThat(app.ask("reconfigure")).isEqualTo("ok");
    assertThat(app.ask("level com.shop.db.Pool")).isEqualTo("TRACE");
    assertThat(app.ask("level org.other")).isIn("ERROR", "FATAL");
    app.ask("debug com.shop.Cart second-detail");

    app.ask("set logging.level.com.shop.db Information");
    assertThat(app.ask("level com.shop.db.Pool"))
        .as("the higher layer's spelling")
        .isEqualTo("INFO");
    app.ask("unset logging.level.com.shop.db");
    app.ask("unset Logging:LogLevel:Default");
    app.ask("unset logging.level.com.shop");
    assertThat(app.ask("level com.shop.Cart")).isEqualTo("INFO");
    app.ask("debug com.shop.Cart third-detail");
    box.write("appsettings.json", "{}");
    app.awaitAnswer("level com.shop.db.Pool", "WARN");

    app.ask("set logging.level.com.shop DEBUG");
    app.ask("own com.shop DEBUG");
    app.ask("unset logging.level.com.shop");
    assertThat(app.ask("level com.shop.Cart")).as("the app asked for it too").isEqualTo("DEBUG");

    app.ask("set logging.level.com.shop DEBUG");
    app.ask("own com.shop ERROR");
    assertThat(app.ask("level com.shop.Cart")).isEqualTo("DEBUG");
    app.ask("unset logging.level.com.shop");
    assertThat(app.ask("level com.shop.Cart")).as("what the app set meanwhile").isEqualTo("ERROR");

    assertThat(app.ask("problems")).isEqualTo("[]");
    assertThat(app.finish().stdout() + app.stderr())
        .containsOnlyOnce("first-detail")
        .containsOnlyOnce("second-detail")
        .doesNotContain("third-detail");
  }

  @ParameterizedTest
  @EnumSource(names = {"LOGBACK", "LOG4J", "LOG4J_3", "RELOAD4J", "JETTY", "JUL"})
  void attachFindsTheLoggingThatRunsAndSurvivesABadFile(LoggingApp logging) {
    logging.install(box);
    box.write("appsettings.json", "{\"logging\": {\"level\": {\"com.shop.db\": \"debug\"}}}");
    box.write("appsettings.Production.json", "{\"broken\": ");
    Jvm app = box.java("-XX:TieredStopAtLevel=1", "-cp", box.classPath(), "App");
    assertThat(app.ask("level com.shop.db.Pool")).isEqualTo("WARN");
    String pid = String.valueOf(app.pid());

    Jvm attach = box.lamina("attach", "--pid", pid);

    assertThat(attach.stdout()).as("%s", attach).contains("Attached", "A late start can't");
    assertThat(attach.stdout() + attach.stderr()).contains("appsettings.Production.json:1");
    assertThat(app.ask("level com.shop.db.Pool")).isEqualTo("DEBUG");
    app.ask("debug com.shop.db.Pool some-detail");
    app.ask("reconfigure");
    assertThat(app.ask("level com.shop.db.Later")).isEqualTo("DEBUG");
    Jvm listing = box.lamina("level", "--pid", pid);
    assertThat(listing.stdout())
        .as("%s", listing)
        .contains("ROOT = INFO  [" + logging.label + "]")
        .containsPattern("com.shop.db = (DEBUG|FINE)  \\[" + logging.label + ", set by Lamina]")
        .containsPattern("com.shop.db.Pool = (DEBUG|FINE)  \\[" + logging.label + "]");
    box.write("appsettings.json", "{}");
    app.awaitAnswer("level com.shop.db.Pool", "WARN");
    assertThat(app.exitCode()).isZero();
    assertThat(app.stdout() + app.stderr()).contains("some-detail");
  }

  @Test
  void typoStopsTheStartAndFailsTheCheckButNotALateStart() {
    LoggingApp.JUL.install(box);
    box.write("appsettings.json", "{\"Logging\": {\"LogLevel\": {\n\"Default\": \"Warnign\"}}}");
    String problem =
        "appsettings.json:2: Logging:LogLevel:Default: \"Warnign\" is no log level; did you mean Warning?";

    Jvm refused = box.start("", "Repl");
    assertThat(refused.exitCode()).isEqualTo(78);
    assertThat(refused.stderr()).startsWith(problem);

    Jvm check = box.lamina("check");
    assertThat(check.exitCode()).isEqualTo(1);
    assertThat(check.stderr()).contains(problem);

    Jvm running = box.java("-cp", box.classPath(), "App");
    running.ask("ready");
    box.lamina("attach", "--pid", String.valueOf(running.pid()));
    running.awaitStderr(problem);
    assertThat(running.ask("set logging.level.com.shop debug")).isEqualTo("ok");
    assertThat(running.ask("level com.shop.Cart")).as("beside the typo").isEqualTo("DEBUG");
    assertThat(running.ask("set logging.level.com.shop debgu")).contains("is no log level");
    assertThat(running.ask("problems")).contains("Warnign");
    assertThat(running.exitCode()).isZero();
  }
}
