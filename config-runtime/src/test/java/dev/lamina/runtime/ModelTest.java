package dev.lamina.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.lamina.Config;
import dev.lamina.Live;
import dev.lamina.TypeOf;
import dev.lamina.runtime.internal.notify.Caller;
import dev.lamina.runtime.internal.override.ChangeRequest;
import dev.lamina.testservers.ChangeModel;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The tree and its live values against the model. A test of the built jar adds woven fields. */
class ModelTest implements ChangeModel.Subject {
  @RegisterExtension final Rig rig = new Rig();
  private Config config;

  static IntStream seeds() {
    return IntStream.range(0, 12);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void treeAndBoundValuesAgreeWithTheModel(int seed) throws IOException {
    ChangeModel model = new ChangeModel(seed, this);
    config = rig.start(ChangeModel.SOURCES);
    Map<String, Live<Optional<Integer>>> bound = new HashMap<>();
    ChangeModel.KEYS.forEach(key -> bound.put(key, config.live(key, new TypeOf<>() {})));
    for (int step = 0; step < 250; step++) {
      String action = model.act();
      Map<String, String> expected = model.values();
      String where = "step " + step + ": " + action;
      assertThat(Rig.flat(config)).as(where).isEqualTo(expected);
      for (String key : ChangeModel.KEYS) {
        assertThat(bound.get(key).get().map(Object::toString))
            .as(where)
            .isEqualTo(Optional.ofNullable(expected.get(key)));
      }
      assertThat(rig.engine.isHealthy()).as(where).isEqualTo(model.isHealthy());
    }
  }

  @Override
  public void write(String file, String text) {
    rig.edit(file, text);
  }

  @Override
  public void delete(String file) throws IOException {
    Files.deleteIfExists(rig.folder.resolve(file));
    rig.letTimePass();
  }

  @Override
  public boolean set(String key, String value) {
    return succeeds(() -> config.overrides().set(key, value));
  }

  @Override
  public boolean unset(String key) {
    return succeeds(() -> config.overrides().unset(key));
  }

  @Override
  public boolean dryRun(String key, String value) {
    return succeeds(
        () ->
            rig.engine
                .overrides()
                .make(Caller.APP, ChangeRequest.set(key, value).with("", true, false)));
  }

  @Override
  public boolean undo() {
    return succeeds(() -> rig.engine.overrides().make(Caller.APP, ChangeRequest.undo(0)));
  }

  private static boolean succeeds(Runnable call) {
    try {
      call.run();
      return true;
    } catch (IllegalArgumentException refused) {
      return false;
    }
  }
}
