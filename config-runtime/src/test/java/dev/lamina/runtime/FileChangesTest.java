package dev.lamina.runtime;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.lamina.Config;
import dev.lamina.runtime.internal.watch.EventThread;
import dev.lamina.runtime.internal.watch.FileEvents;
import dev.lamina.spi.Entries;
import dev.lamina.spi.Source;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Each way that files change, noticed by events alone and by polling alone. */
class FileChangesTest {
  enum By {
    EVENTS,
    POLLING
  }

  @RegisterExtension final Rig rig = new Rig();
  private Config config;
  private By by;
  private int versions;

  private void start(By how, String sources) {
    by = how;
    rig.write("ready.yaml", "ready: no");
    String options = "source=ready.yaml," + sources;
    config = how == By.EVENTS ? rig.watch("poll=1h,debounce=20ms," + options) : rig.start(options);
    // Watching starts with one look at every file, which must not be what finds the change.
    rig.write("ready.yaml", "ready: nearly");
    expect("ready", "nearly");
    rig.write("ready.yaml", "ready: yes");
    expect("ready", "yes");
  }

  private void expect(String key, String value) {
    if (by == By.POLLING) {
      rig.letTimePass();
    }
    await()
        .atMost(Duration.ofMinutes(1))
        .pollInterval(Duration.ofMillis(10))
        .untilAsserted(() -> assertThat(config.find(key).orElse("none")).isEqualTo(value));
  }

  private Path at(String name) {
    return rig.folder.resolve(name);
  }

  private void link(String name, String target) throws IOException {
    Files.move(Files.createSymbolicLink(at(name + "_tmp"), Path.of(target)), at(name), ATOMIC_MOVE);
  }

  @ParameterizedTest
  @EnumSource
  void writtenInPlaceRenamedOverAndCreatedAgain(By how) throws IOException {
    rig.write("app.yaml", "n: 1");
    start(how, "source=app.yaml");
    rig.write("app.yaml", "n: 2");
    expect("n", "2");
    Files.move(rig.write("app.tmp", "n: 3"), at("app.yaml"), ATOMIC_MOVE);
    expect("n", "3");
    Files.delete(at("app.yaml"));
    rig.write("app.yaml", "n: 4");
    expect("n", "4");
  }

  @ParameterizedTest
  @EnumSource
  void createdForTheFirstTimeEvenWithItsFolders(By how) {
    start(how, "source=optional:a/b/c/app.yaml");
    rig.write("appsettings.PRODUCTION.ini", "m=1");
    expect("m", "1");
    rig.write("a/b/c/app.yaml", "n: 1");
    expect("n", "1");
    rig.write("a/b/c/app.yaml", "n: 2");
    expect("n", "2");
  }

  @Test
  void foldersThatAppearWhileWatchesAreRenewedAreNotMissed() {
    start(
        By.EVENTS,
        IntStream.range(0, 25)
            .mapToObj(n -> "source=optional:d" + n + "/b/c/app.yaml")
            .collect(Collectors.joining(",")));
    for (int n = 0; n < 25; n++) {
      String key = "n" + n;
      rig.write("d" + n + "/b/c/app.yaml", key + ": 1");
      await()
          .atMost(Duration.ofMinutes(1))
          .pollInterval(Duration.ofMillis(1))
          .until(() -> config.find(key).isPresent());
    }
  }

  @ParameterizedTest
  @EnumSource
  void theParentFolderIsReplaced(By how) throws IOException {
    rig.write("conf/app.yaml", "n: 1");
    start(how, "source=conf/app.yaml");
    rig.write("next/app.yaml", "n: 2");
    Files.move(at("conf"), at("old"));
    Files.move(at("next"), at("conf"));
    expect("n", "2");
    rig.write("conf/app.yaml", "n: 3");
    expect("n", "3");
  }

  @ParameterizedTest
  @EnumSource
  void aLinkIsMovedOrItsTargetEdited(By how) throws IOException {
    rig.write("v1/deep/conf/real.yaml", "n: 1");
    rig.write("v2/deep/conf/real.yaml", "n: 2");
    link("current", "v1");
    link("app.yaml", "current/deep/conf/real.yaml");
    start(how, "source=app.yaml");
    link("current", "v2");
    expect("n", "2");
    rig.write("v2/deep/conf/real.yaml", "n: 3");
    expect("n", "3");
    link("app.yaml", "v1/deep/conf/real.yaml");
    expect("n", "1");
  }

  /** As the kubelet does it, here with sizes and times that never change. */
  private void project(Map<String, String> files) throws IOException {
    String version = "..v" + ++versions;
    for (Map.Entry<String, String> file : files.entrySet()) {
      Files.setLastModifiedTime(
          rig.write("mount/" + version + "/" + file.getKey(), file.getValue()),
          FileTime.fromMillis(0));
    }
    link("mount/..data", version);
    for (String path : files.keySet()) {
      String name = Path.of(path).getName(0).toString();
      if (!Files.isSymbolicLink(at("mount/" + name))) {
        Files.createSymbolicLink(at("mount/" + name), Path.of("..data", name));
      }
    }
    if (versions > 1) {
      Rig.delete(at("mount/..v" + (versions - 1)));
    }
  }

  @ParameterizedTest
  @EnumSource
  void filesInOldAndNewSubfoldersChange(By how) {
    rig.write("keys/redis/host", "1");
    start(how, "source=dir:keys");
    rig.write("keys/redis/host", "2");
    expect("redis:host", "2");
    for (String n : List.of("3", "4", "5")) {
      rig.write("keys/db/main/host", n);
      expect("db:main:host", n);
    }
  }

  @ParameterizedTest
  @EnumSource
  void aVolumeInASubfolderIsReadOnceAndFollowed(By how) throws IOException {
    project(Map.of("redis/host", "1"));
    Files.createDirectory(at("keys"));
    link("keys/volume", "../mount");
    start(how, "source=dir:keys");
    project(Map.of("redis/host", "2"));
    expect("volume:redis:host", "2");
    assertThat(config.children("volume")).containsExactly("redis");
    assertThat(rig.warnings).isEmpty();
  }

  @ParameterizedTest
  @EnumSource
  void kubernetesSwapsItsDataLink(By how) throws IOException {
    project(Map.of("app.yaml", "n: 1", "user", "1", "pin", "1"));
    start(how, "source=mount/app.yaml,source=dir:mount");
    for (String n : List.of("2", "3")) {
      project(Map.of("app.yaml", "n: " + n, "user", n, "pin", n));
      expect("n", n);
      expect("user", n);
      assertThat(config.get("pin")).isEqualTo(n);
    }
    assertThat(rig.warnings).isEmpty();
  }

  @Test
  void pollingTakesOverWhereAWatchCannotBeHad() throws IOException {
    // The default watch service refuses the folders of any other file system.
    try (FileSystem zip = FileSystems.newFileSystem(at("files.zip"), Map.of("create", "true"))) {
      Path file = Files.writeString(zip.getPath("/n"), "1");
      Source source =
          new Source() {
            @Override
            public String name() {
              return "zipped";
            }

            @Override
            public void read(Entries out) throws IOException {
              out.put("n", Files.readString(file));
            }

            @Override
            public List<Path> paths() {
              return List.of(file);
            }
          };
      try (LoadedConfig polled =
          ConfigBuilder.empty()
              .option("poll", "20ms")
              .option("debounce", "10ms")
              .source(source)
              .build()) {
        for (String n : List.of("2", "3")) {
          Files.writeString(file, n);
          await().until(() -> polled.get("n").equals(n));
        }
      }
    }
  }

  @Test
  void anOverflowCountsAsAChangeOfEverything() throws Exception {
    CountDownLatch blocked = new CountDownLatch(1);
    CompletableFuture<Void> release = new CompletableFuture<>();
    List<String> told = new CopyOnWriteArrayList<>();
    Path folder = Files.createDirectory(at("busy"));
    try (FileEvents<String> events =
        FileEvents.start(
            new EventThread(rig, null),
            String::equals,
            owners -> {
              told.addAll(owners);
              blocked.countDown();
              release.join();
            },
            rig)) {
      events.watch(
          List.of(
              new FileEvents.Interest<>("first", List.of(folder)),
              new FileEvents.Interest<>("untouched", List.of(folder))));
      rig.write("busy/first", "");
      blocked.await();
      for (int i = 0; i < 20_000; i++) {
        Files.delete(Files.createFile(folder.resolve("noise" + i)));
      }
      assertThat(told).containsExactly("first");
      release.complete(null);
      await().until(() -> told.contains("untouched"));
    }
  }

  @Test
  void manyFilesShareOneWatcherWhichEndsOnClose() {
    await().until(() -> threads().isEmpty());
    StringBuilder sources = new StringBuilder("verbose=false");
    for (int i = 0; i < 30; i++) {
      rig.write("d" + i + "/app.yaml", "n" + i + ": 1");
      sources.append(",source=d").append(i).append("/app.yaml");
    }
    start(By.EVENTS, sources.toString());
    assertThat(threads()).containsExactlyInAnyOrder("lamina-watcher");
    rig.engine.close();
    await().until(() -> threads().isEmpty());
  }

  private static List<String> threads() {
    return Thread.getAllStackTraces().keySet().stream()
        .map(Thread::getName)
        .filter("lamina-watcher"::equals)
        .toList();
  }
}
