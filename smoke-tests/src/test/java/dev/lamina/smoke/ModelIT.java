package dev.lamina.smoke;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.testservers.ChangeModel;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every kind of woven field against the model, after each of many random changes. */
class ModelIT implements ChangeModel.Subject {
  private static final String APP =
      """
      import dev.lamina.*;
      import java.lang.management.ManagementFactory;
      import java.util.*;
      import javax.management.*;

      public class App {
        record Section(Optional<Integer> c, Optional<Integer> d) {}

        @Setting("a") static int a = -1;
        @Setting("b") static Live<Optional<Integer>> b;
        @Setting("s") static Section section = new Section(Optional.empty(), Optional.empty());

        static class Holder {
          @Setting("b") long b;
          @Setting("s") Optional<Section> section;
          int byRule = 5;

          Holder(int own) { b = own; setByRule(own * 10); }
          void setByRule(int given) { byRule = given; }
          public String toString() { return b + "," + section.flatMap(Section::c).orElse(-1) + "," + byRule; }
        }

        public static void main(String[] arguments) throws Exception {
          MBeanServer server = ManagementFactory.getPlatformMBeanServer();
          ObjectName config = new ObjectName("dev.lamina:type=Config");
          List<Holder> holders = List.of(new Holder(-2), new Holder(-3));
          Repl.serve(words -> words[0].equals("reload")
              ? server.invoke(config, "reload", null, null)
              : words[0].equals("change")
              ? server.invoke(new ObjectName("dev.lamina:type=Reports"), "change", new Object[] {words[1]}, null)
              : a + " " + b.get().orElse(-1) + " " + section.c().orElse(-1) + " " + section.d().orElse(-1)
                  + " " + holders + " " + new Holder(-4).b + " " + server.getAttribute(config, "Healthy"));
        }
      }
      """;

  @RegisterExtension final Sandbox box = new Sandbox();
  private Jvm app;

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void fieldsAgreeWithTheModel(int seed) throws IOException {
    box.write("appsettings.yaml", "Lamina: {Inject: [{field: 'App.Holder#byRule', key: a}]}");
    app =
        box.compile(Repl.SOURCE, APP).start("watch=false,jmx=eager," + ChangeModel.SOURCES, "App");
    app.ask("state");
    ChangeModel model = new ChangeModel(seed, this);

    for (int step = 0; step < 120; step++) {
      String action = model.act();
      assertThat(app.ask("state")).as("step %d: %s", step, action).isEqualTo(expected(model));
    }
  }

  private static String expected(ChangeModel model) {
    Map<String, String> set = model.values();
    String c = set.getOrDefault("s:c", "-1");
    List<String> holders =
        Stream.of("-2", "-3")
            .map(
                own ->
                    set.getOrDefault("b", own) + "," + c + "," + set.getOrDefault("a", own + "0"))
            .toList();
    return String.join(
        " ",
        set.getOrDefault("a", "-1"),
        set.getOrDefault("b", "-1"),
        c,
        set.getOrDefault("s:d", "-1"),
        holders.toString(),
        set.getOrDefault("b", "-4"),
        "" + model.isHealthy());
  }

  @Override
  public void write(String file, String text) {
    box.write(file, text);
    app.ask("reload");
  }

  @Override
  public void delete(String file) throws IOException {
    Files.deleteIfExists(box.folder.resolve(file));
    app.ask("reload");
  }

  @Override
  public boolean set(String key, String value) {
    return app.ask("set " + key + " " + value).equals("ok");
  }

  @Override
  public boolean dryRun(String key, String value) {
    return change(
        "{'action':'set','dryRun':true,'values':[{'key':'" + key + "','value':'" + value + "'}]}");
  }

  @Override
  public boolean undo() {
    return change("{'action':'undo'}");
  }

  private boolean change(String request) {
    String answer = app.ask("change " + request.replace('\'', '"'));
    assertThat(answer).containsAnyOf("{\"action\"", "IllegalArgumentException");
    return answer.startsWith("{");
  }

  @Override
  public boolean unset(String key) {
    return app.ask("unset " + key).equals("ok");
  }
}
