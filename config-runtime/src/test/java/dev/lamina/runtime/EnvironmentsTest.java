package dev.lamina.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.lamina.Config;
import dev.lamina.runtime.internal.bind.GivenKeys;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which files, documents and sections count. */
class EnvironmentsTest {
  @RegisterExtension final Rig rig = new Rig();

  private void writeRegions(String base) {
    rig.write("appsettings.yaml", "a: base\nb: base\n" + base);
    rig.write("appsettings.prod.yaml", "a: prod\nb: prod");
    rig.write("appsettings.eu.yaml", "b: eu");
  }

  private static String summaryOf(Config config) {
    return config.environment() + " " + config.get("a") + " " + config.get("b");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          environment=prod,eu | ''                                          | eu prod eu
          environment=eu,prod | ''                                          | prod prod prod
          environment=qa      | 'spring.profiles.active: prod'              | qa base base
          ''                  | 'spring.profiles.active: [prod, eu]'        | eu prod eu
          ''                  | 'spring.profiles.active: ${WHERE:eu}'       | eu base eu
          ''                  | 'spring.profiles.active: "@profile@"'       | Production base base
          environment=prod    | 'spring.profiles.include: eu'               | prod prod prod
          environment=live    | 'spring.profiles.group.live: prod,live,eu'  | live prod eu
          """)
  void allCountAndALaterOneRanksHigher(String options, String base, String expected) {
    writeRegions(base);
    assertThat(summaryOf(rig.start(options))).isEqualTo(expected);
    assertThat(rig.problems()).isEmpty();
  }

  @Test
  void springsVariableBeatsAFileAndIsNotCalledIgnored() {
    writeRegions("spring.profiles.active: qa");
    rig.variables.put("SPRING_PROFILES_ACTIVE", "prod, eu");
    assertThat(summaryOf(rig.start(""))).isEqualTo("eu prod eu");
    assertThat(rig.problems()).isEmpty();
  }

  @Test
  void aFileThatNamesTheEnvironmentWarnsOfTheProductionFileItLeavesOut() {
    writeRegions("spring.profiles.active: eu");
    rig.write("appsettings.Production.yaml", "a: production");
    assertThat(summaryOf(rig.start("strict=true"))).isEqualTo("eu base eu");
    assertThat(rig.problems())
        .singleElement()
        .asString()
        .contains("appsettings.yaml:3", "appsettings.Production.yaml is left out");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          'spring.config.activate.on-profile: "!prod"'            | base
          'spring.config.activate.on-profile: prod & eu'          | document
          'spring.profiles: dev'                                  | base
          'spring.profiles: [dev, eu]'                            | document
          'spring.config.activate.on-cloud-platform: kubernetes'  | base
          'spring.config.activate.on-cloud-platform: heroku'      | base
          """)
  void aConditionalDocumentNeverAppliesEverywhere(String condition, String expected) {
    rig.write("appsettings.yaml", "a: base\n---\na: document\n" + condition);
    assertThat(Rig.flat(rig.start("environment=prod,eu,strict=true")))
        .isEqualTo(Map.of("a", expected));
    assertThat(rig.problems()).hasSize(condition.contains("heroku") ? 1 : 0);
  }

  @Test
  void aDocumentForKubernetesCountsThereAndAnUnknownConditionIsAnError() {
    rig.variables.putAll(Map.of("KUBERNETES_SERVICE_HOST", "h", "KUBERNETES_SERVICE_PORT", "443"));
    rig.write(
        "appsettings.yaml",
        "a: 1\n---\na: 2\nspring.config.activate.on-cloud-platform: kubernetes");
    assertThat(rig.start("").get("a")).isEqualTo("2");

    rig.write("appsettings.yaml", "a: 1\n---\nspring.config.activate.profile: dev");
    assertThatThrownBy(() -> rig.start(""))
        .hasMessageContaining("appsettings.yaml:3")
        .hasMessageContaining("is no condition");
  }

  @ParameterizedTest
  @CsvSource({"dev, own", "test, shared", "qa, plain", "'dev,prod', real/x"})
  void quarkusPrefixesRankAboveTheFilesPlainKeys(String environments, String expected) {
    rig.write(
        "appsettings.properties",
        "%dev.db.url=own\n%dev,test.db.url=shared\n%prod.db.url=real/${name}\ndb.url=plain\nname=x");
    assertThat(Rig.flat(rig.start("environment=" + environments)))
        .isEqualTo(Map.of("db:url", expected, "name", "x"));
  }

  @Test
  void onlyCheckTellsOfImportsOfProdAndOfUnresolvedPlaceholders() {
    rig.write(
        "appsettings.properties",
        "%prod.a=1\nspring.config.import=x.yml\nb=${no.where}\npassword=a${MARK}");
    rig.start("strict=true");
    assertThat(rig.problems()).isEmpty();
    assertThat(rig.engine.problemsAndNotes(GivenKeys.NONE).toString())
        .contains(
            "prod is not Production",
            "source option",
            "nothing resolves ${no.where}",
            "password: nothing resolves")
        .doesNotContain("MARK");
  }
}
