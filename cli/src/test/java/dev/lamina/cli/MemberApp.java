package dev.lamina.cli;

import dev.lamina.Config;
import dev.lamina.Live;
import dev.lamina.jmx.FleetAnswers;
import dev.lamina.jmx.fleet.FleetMember;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.engine.Setup;
import dev.lamina.runtime.internal.options.OptionsReader;
import dev.lamina.runtime.internal.source.ProcessInfo;
import dev.lamina.runtime.internal.source.Resources;
import dev.lamina.runtime.internal.text.DiscardingLog;
import dev.lamina.runtime.internal.view.ConfigView;
import dev.lamina.runtime.internal.watch.Threads;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A real engine in this JVM that is a member of a fleet. Its pool has a size of up to some limit.
 */
final class MemberApp implements AutoCloseable {
  record Pool(int size) {
    Pool {
      if (size > 100) {
        throw new IllegalArgumentException("too large");
      }
    }
  }

  record SmallPool(int size) {
    SmallPool {
      if (size > 50) {
        throw new IllegalArgumentException("too large for this one");
      }
    }
  }

  final Engine engine;
  final Config config;
  final Live<?> pool;
  private final FleetMember member;

  /** Takes the agent's options, and variables beside the member's name. */
  MemberApp(
      Path folder, String name, String options, Class<?> poolType, Map<String, String> variables) {
    Map<String, String> all = new HashMap<>(variables);
    all.put("LAMINA__FLEET__NAME", name);
    OptionsReader reader =
        new OptionsReader()
            .agentArgument(options)
            .add("dir", folder.toString(), "")
            .add("watch", "false", "");
    engine =
        Engine.start(
            new Setup(
                reader.read(Map.of(), Map.of()),
                new ProcessInfo(all, Map.of(), List.of()),
                Resources.of(List.of(), folder),
                new DiscardingLog()));
    config = new ConfigView(engine);
    pool = config.live("pool", poolType);
    member = FleetAnswers.memberFor(engine, ConnectedApp.LOGGERS);
    Threads.daemon("member " + name, member).start();
  }

  String size() {
    return pool.get().toString().replaceAll("\\D", "");
  }

  @Override
  public void close() {
    member.close();
    engine.close();
  }
}
