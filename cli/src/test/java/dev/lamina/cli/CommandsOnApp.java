package dev.lamina.cli;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** Tests of commands on one app, which is compiled once. Each test has a folder of its own. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class CommandsOnApp {
  private final String members;

  /** The flag {@code --app}. */
  String app;

  Path classes;
  Shell shell;

  /** Takes the members of a class {@code Shop}. */
  CommandsOnApp(String members) {
    this.members = members;
  }

  @BeforeAll
  void compileApp(@TempDir Path folder) throws Exception {
    classes = folder;
    app = CompiledApp.flagFor(classes, members);
  }

  @BeforeEach
  void openShell(@TempDir Path folder) {
    shell = new Shell(folder);
  }
}
