package dev.lamina.agent;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.runtime.internal.options.OptionsReader;
import dev.lamina.runtime.internal.source.ProcessInfo;
import dev.lamina.runtime.internal.source.ProcessLayers;
import dev.lamina.runtime.internal.text.Fault;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AppArgumentsTest {
  private static List<Fault> doubts(AppArguments arguments) {
    return ProcessLayers.cutArguments(
        new ProcessInfo(Map.of(), Map.of(), arguments.words()),
        arguments.guessed(),
        new OptionsReader().agentArgument("switch=-p=port").read(Map.of(), Map.of()));
  }

  @Test
  void aCommandLineGivesWholeArguments() {
    List<String> line = List.of("java", "-cp", "lib", "Main", "--name=Ada Lovelace", "", "Main");
    assertThat(AppArguments.of("Main --name=Ada Lovelace  Main", "lib", line))
        .isEqualTo(new AppArguments(List.of("--name=Ada Lovelace", "", "Main"), 0));
  }

  @Test
  void onlyTheWordsOfAnArgfileAreGuessed() {
    AppArguments arguments =
        AppArguments.of("Main a=1 2 --b=3 c=4 5", "lib", List.of("java", "@file", "c=4 5"));
    assertThat(arguments).isEqualTo(new AppArguments(List.of("a=1", "2", "--b=3", "c=4 5"), 3));
    assertThat(doubts(arguments)).extracting(Fault::place).containsExactly("argument a");
  }

  @Test
  void theNameOfAJarIsNoArgument() {
    String jar = "C:\\My a=b\\shop.jar";
    assertThat(AppArguments.of(jar, jar, List.of())).isEqualTo(AppArguments.NONE);
    assertThat(AppArguments.of(jar + " --c=1", jar, List.of()).words()).containsExactly("--c=1");
  }

  @Test
  void theNameOfASourceFileIsNoArgument() {
    String command = "jdk.compiler/com.sun.tools.javac.launcher.Main App.java a=1 2";
    assertThat(AppArguments.of(command, "", List.of()))
        .isEqualTo(new AppArguments(List.of("a=1", "2"), 2));
    assertThat(AppArguments.of(command, "", List.of("java", "App.java", "a=1 2")))
        .isEqualTo(new AppArguments(List.of("a=1 2"), 0));
  }

  @ParameterizedTest
  @CsvSource({
    "--name=Ada Lovelace, --name",
    "--name Ada Lovelace --a=1, --name",
    "'--name=Ada ', --name",
    "-p 80 81, -p",
    "--flags=-Xmx1g -Xms1g, --flags",
    "--db=Server=a;User Id=b;Initial Catalog=c, --db",
    "--a=1 2 --b=3 --c=4 5, --a --c",
    "start --a=1 --b 2 /c=3 -p 80 --d, ''",
    "--a=1 -- b=2 3, ''",
    "copy here there, ''"
  })
  void withoutACommandLineAValueIsInDoubtUnlessASwitchFollows(String words, String named) {
    List<Fault> doubts = doubts(AppArguments.of("Main " + words, "lib", List.of()));
    assertThat(doubts.stream().map(doubt -> doubt.place().replace("argument ", "")))
        .containsExactly(named.isEmpty() ? new String[0] : named.split(" ", -1));
  }

  @Test
  void aDoubtQuotesNoPartOfAValueAndIsNeverAnError() {
    List<Fault> doubts = doubts(AppArguments.of("Main --pin=MARK MARK=2 MARK", "", List.of()));
    assertThat(doubts).extracting(Fault::weight).containsExactly(Fault.Weight.DOUBT);
    assertThat(doubts.toString()).doesNotContain("MARK");
  }
}
