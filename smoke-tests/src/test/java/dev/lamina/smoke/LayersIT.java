package dev.lamina.smoke;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class LayersIT {
  @RegisterExtension final Sandbox box = new Sandbox();

  @Test
  void eachLayerBeatsTheOneBelowAndExplainNamesThemAll() {
    box.compile(Repl.SOURCE);
    box.write("classes/appsettings.json", "{\"zone\": \"resource\"}");
    box.write("appsettings.json", "{\n\"Lamina\": {\"SecretsId\": \"shop\"},\n\"zone\": \"base\"}");
    box.write("appsettings.linux.json", "{\"zone\": \"os\"}");
    box.write("appsettings.development.yaml", "# a comment\nzone: environment");
    box.write("conf/more.json", "{\n\n\n\"Zone\": \"source\"}");
    box.write("home/.lamina/secrets/shop/secrets.json", "{\"pin\": \"1234\"}");
    box.variables.put("HOME", box.folder.resolve("home").toString());
    box.variables.put("ZONE", "variable");
    Jvm app =
        box.start(
            "environment=Development,source=conf/more.json,state=state",
            "-Dzone=property",
            "Repl",
            "--zone=an argument");

    assertThat(app.ask("get zone")).isEqualTo("an argument");
    assertThat(app.ask("get pin")).isEqualTo("1234");
    assertThat(app.ask("persist zone saved")).isEqualTo("ok");
    assertThat(app.ask("set zone runtime")).isEqualTo("ok");

    assertThat(app.ask("explain zone"))
        .isEqualTo(
            """
            zone = runtime
              * runtime      override by app
                saved        persisted override by app
                an argument  argument --zone
                property     -Dzone
                variable     variable ZONE
                source       conf/more.json:4
                environment  appsettings.development.yaml:2
                os           appsettings.linux.json:1
                base         appsettings.json:3
                resource     classpath:appsettings.json:1\
            """);
  }
}
