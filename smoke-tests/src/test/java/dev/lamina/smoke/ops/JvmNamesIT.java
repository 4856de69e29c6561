package dev.lamina.smoke.ops;

import static dev.lamina.smoke.ops.Outputs.failed;
import static dev.lamina.smoke.ops.Outputs.ok;
import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.smoke.Jvm;
import dev.lamina.smoke.Repl;
import dev.lamina.smoke.Sandbox;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.extension.RegisterExtension;

/** {@code --pid} with a name. */
@EnabledOnOs(OS.LINUX)
class JvmNamesIT {
  @RegisterExtension final Sandbox box = new Sandbox();

  /** It is part of every name here, so that none can match another JVM of this machine. */
  private final String unique = "App" + UUID.randomUUID().toString().replace("-", "");

  private String mainClass(String ending) {
    return "public class " + unique + ending + " extends Repl {}";
  }

  @Test
  void nameMustPickExactlyOneJvm() {
    box.compile(Repl.SOURCE, mainClass("Shop"), mainClass("Stock"), mainClass("ShopTool"));
    Jvm shop = box.start("", unique + "Shop");
    Jvm stock = box.start("", unique + "Stock", unique + "Argument");
    Jvm tool = box.java("-cp", box.classPath(), unique + "ShopTool");
    Stream.of(shop, stock, tool).forEach(jvm -> jvm.ask("ready"));

    ok(box.lamina("set", "size", "2", "--pid", unique.substring(1) + "Shop"));
    assertThat(shop.ask("get size")).isEqualTo("2");
    assertThat(failed(1, box.lamina("set", "size", "3", "--pid", unique)))
        .startsWith("lamina: --pid " + unique + ": 2 JVMs match; give a PID")
        .containsPattern(rowOf(shop, "Shop"))
        .containsPattern(rowOf(stock, "Stock"))
        .doesNotContain("Argument", "ShopTool");
    assertThat(stock.ask("get size")).isEqualTo("(not set)");
    assertThat(failed(1, box.lamina("status", "--pid", unique + "Argument")))
        .contains("no JVM of yours has that in its APP; `lamina ps` lists them");
    assertThat(failed(1, box.lamina("status", "--pid", unique + "ShopTool")))
        .contains("no JVM of that name runs the agent", "lamina attach")
        .containsPattern(rowOf(tool, "ShopTool"));

    assertThat(failed(1, box.lamina("attach", "--pid", unique + "Shop")))
        .containsPattern(rowOf(shop, "Shop"))
        .containsPattern(rowOf(tool, "ShopTool"));
    assertThat(failed(1, box.lamina("attach", "--pid", unique + "None"))).contains("`jps -l`");
    assertThat(ok(box.lamina("attach", "--pid", unique + "ShopTool")))
        .startsWith("Attached to " + tool.pid() + ",");
  }

  private String rowOf(Jvm jvm, String ending) {
    return "(?m) " + jvm.pid() + " .*Z +" + unique + ending + "$";
  }
}
