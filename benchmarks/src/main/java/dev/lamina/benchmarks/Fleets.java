package dev.lamina.benchmarks;

import dev.lamina.Live;
import dev.lamina.TypeOf;
import dev.lamina.jmx.FleetAnswers;
import dev.lamina.jmx.fleet.FleetMember;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.engine.Setup;
import dev.lamina.runtime.internal.options.Options;
import dev.lamina.runtime.internal.options.OptionsReader;
import dev.lamina.runtime.internal.source.ProcessInfo;
import dev.lamina.runtime.internal.source.Resources;
import dev.lamina.runtime.internal.store.etcd.Etcd;
import dev.lamina.runtime.internal.text.Log;
import dev.lamina.runtime.internal.view.ConfigView;
import dev.lamina.runtime.internal.watch.Threads;
import dev.lamina.testservers.EtcdCluster;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** One command for many members, all of them in this process, on one real etcd. */
final class Fleets {
  private static final int RUNS = 7;
  private static final int QUIET_SECONDS = 60;

  private Fleets() {}

  static void run(Bench bench) throws IOException, InterruptedException {
    for (int size : new int[] {10, 100, 1000}) {
      try (EtcdCluster cluster = EtcdCluster.start(1)) {
        measure(bench, cluster, size);
      }
    }
  }

  private static void measure(Bench bench, EtcdCluster cluster, int size)
      throws IOException, InterruptedException {
    Path folder = bench.folder("fleet");
    List<Engine> engines = Stream.generate(() -> engine(folder, cluster)).limit(size).toList();
    double put = barePut(cluster, engines.get(0), size);
    List<Live<?>> readers = new ArrayList<>();
    List<FleetMember> members = new ArrayList<>();
    for (Engine engine : engines) {
      readers.add(
          new ConfigView(engine).live("Logging:LogLevel:shop", new TypeOf<Optional<String>>() {}));
      members.add(FleetAnswers.memberFor(engine, List::of));
      Threads.daemon("member", members.get(members.size() - 1)).start();
    }
    String fleet = "--fleet=" + cluster.location();
    long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(2);
    while (cluster
            .ctl("get", "/shop/v1/members/", "--prefix", "--keys-only")
            .lines()
            .filter(key -> !key.isBlank())
            .count()
        < size) {
      require(System.nanoTime() < deadline, "the members have not joined");
    }
    double[] millis = new double[RUNS];
    double[] ofEtcd = new double[RUNS];
    double[] ofMembers = new double[RUNS];
    for (int run = -2; run < RUNS; run++) {
      String level = run % 2 == 0 ? "DEBUG" : "INFO";
      Duration etcdBefore = cluster.cpuTime();
      Duration membersBefore = ownCpuTime();
      long start = System.nanoTime();
      String unused =
          bench.output(bench.command(folder, "level", "shop", level, "--for=10m", fleet));
      millis[Math.max(run, 0)] = (System.nanoTime() - start) / 1e6;
      ofEtcd[Math.max(run, 0)] = cluster.cpuTime().minus(etcdBefore).toMillis();
      ofMembers[Math.max(run, 0)] = ownCpuTime().minus(membersBefore).toMillis();
      require(
          readers.stream().allMatch(reader -> reader.get().equals(Optional.of(level))),
          "a member lacks the level");
    }
    double level = Bench.median(millis);
    Bench.row(
        "One level for " + size + " members",
        "Lamina",
        "%.0f ms, %.1f× a bare put's %.1f ms",
        level,
        level / put,
        put);
    Bench.row(
        "Its processor time",
        "etcd; all members",
        "%.0f ms; %.0f ms",
        Bench.median(ofEtcd),
        Bench.median(ofMembers));
    if (size == 1000) {
      Duration before = cluster.cpuTime();
      Thread.sleep(TimeUnit.SECONDS.toMillis(QUIET_SECONDS));
      double used = (double) cluster.cpuTime().minus(before).toMillis() / QUIET_SECONDS / size;
      Bench.row("A quiet member", "etcd", "%.2f ms of processor time a second", used);
    }
    members.forEach(FleetMember::close);
    engines.forEach(Engine::close);
  }

  private static Duration ownCpuTime() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow();
  }

  private static Engine engine(Path folder, EtcdCluster cluster) {
    Map<String, String> variables = Map.of("LAMINA__FLEET__NAME", UUID.randomUUID().toString());
    Options options =
        new OptionsReader()
            .agentArgument("watch=false,dir=" + folder + ",fleet=" + cluster.location())
            .read(Map.of(), Map.of());
    return Engine.start(
        new Setup(
            options,
            new ProcessInfo(variables, Map.of(), List.of()),
            Resources.of(List.of(), folder),
            new Warnings()));
  }

  /** Returns the time from a put until as many watchers have it, through the same client. */
  private static double barePut(EtcdCluster cluster, Engine settings, int watchers)
      throws IOException, InterruptedException {
    Semaphore heard = new Semaphore(0);
    try (Etcd etcd =
        new Etcd(cluster.location(), settings.sourceContext(), 1 << 20, Duration.ZERO)) {
      for (int n = 0; n < watchers; n++) {
        Etcd.Events events = etcd.watch(Etcd.Range.below("/bare/"), Etcd.NONE);
        Threads.daemon("watcher", () -> count(events, heard)).start();
      }
      double[] millis = new double[RUNS];
      for (int run = -20; run < RUNS; run++) {
        long start = System.nanoTime();
        long unused = etcd.put("/bare/level", "DEBUG", Etcd.NONE);
        require(heard.tryAcquire(watchers, 1, TimeUnit.MINUTES), "a watcher has missed the put");
        millis[Math.max(run, 0)] = (System.nanoTime() - start) / 1e6;
      }
      return Bench.median(millis);
    }
  }

  private static void count(Etcd.Events events, Semaphore heard) {
    try {
      for (List<Etcd.Entry> next = events.next(); next != null; next = events.next()) {
        heard.release(next.size());
      }
    } catch (IOException closed) {
      // The measurement is over.
    }
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new IllegalStateException(otherwise);
    }
  }

  private static final class Warnings implements Log {
    @Override
    public void warn(String line) {
      System.err.println(line);
    }

    @Override
    public void audit(String line) {}

    @Override
    public void detail(String line) {}
  }
}
