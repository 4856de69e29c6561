package dev.lamina.testservers;

import static java.util.stream.Collectors.joining;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A real PostgreSQL with the manual's table, and a user who may only read it. */
public final class PostgresServer implements Store {
  public static final String USER = "shop";
  public static final String PASSWORD = "pg-pa55-marker";
  public static final String TABLE =
      """
      CREATE TABLE lamina_settings (
        setting_key   VARCHAR(512) NOT NULL PRIMARY KEY,
        setting_value VARCHAR(4000)
      );
      """;

  private static final boolean IS_ROOT = "root".equals(System.getProperty("user.name"));

  private final Path initdb = Path.of(Programs.require("initdb", "postgresql", debianFolders()));
  private final Path folder = Programs.newFolder("lamina-postgres");
  private final int port = Programs.freePort();
  private final Thread cleanUp = new Thread(this::kill);
  private boolean running;

  private PostgresServer() {}

  public static PostgresServer start() {
    PostgresServer server = new PostgresServer();
    try {
      server.create();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return server;
  }

  private static List<Path> debianFolders() {
    File[] versions = new File("/usr/lib/postgresql").listFiles();
    return Stream.of(versions == null ? new File[0] : versions)
        .sorted(Comparator.reverseOrder())
        .map(version -> version.toPath().resolve("bin"))
        .toList();
  }

  private void create() throws IOException {
    if (IS_ROOT) {
      var users = folder.getFileSystem().getUserPrincipalLookupService();
      Files.setOwner(folder, users.lookupPrincipalByName("nobody"));
    }
    run(
        "initdb",
        "--pgdata=data",
        "--username=admin",
        "--auth-local=trust",
        "--auth-host=scram-sha-256",
        "--encoding=UTF8",
        "--locale=C",
        "--no-sync");
    Runtime.getRuntime().addShutdownHook(cleanUp);
    restart();
    sql(
        TABLE
            + ("CREATE USER " + USER + " PASSWORD '" + PASSWORD + "';")
            + ("GRANT SELECT ON lamina_settings TO " + USER));
  }

  private String run(String program, String... arguments) {
    List<String> command = new ArrayList<>();
    if (IS_ROOT) {
      // PostgreSQL refuses to run as root.
      String runuser = Programs.require("runuser", "util-linux", List.of(Path.of("/usr/sbin")));
      command.addAll(List.of(runuser, "-u", "nobody", "--"));
    }
    command.add(initdb.resolveSibling(program).toString());
    command.addAll(List.of(arguments));
    return Programs.run(folder, command);
  }

  /** Runs statements as the administrator, and returns the bare rows. */
  public String sql(String statements) {
    String server = "host=" + folder + " port=" + port + " user=admin dbname=postgres";
    return run("psql", "-XAtq", "-v", "ON_ERROR_STOP=1", "-d", server, "-c", statements).strip();
  }

  public int port() {
    return port;
  }

  /** Returns the JDBC URL, without credentials. */
  @Override
  public String location() {
    return "jdbc:postgresql://127.0.0.1:" + port + "/postgres";
  }

  @Override
  public void set(Map<String, String> values) {
    String rows =
        values.entrySet().stream()
            .map(row -> "($v$" + row.getKey() + "$v$, $v$" + row.getValue() + "$v$)")
            .collect(joining(","));
    sql(
        ("INSERT INTO lamina_settings VALUES " + rows)
            + " ON CONFLICT (setting_key) DO UPDATE SET setting_value = excluded.setting_value");
  }

  @Override
  public Duration cpuTime() {
    String pid =
        Programs.read(folder.resolve("data/postmaster.pid")).lines().findFirst().orElse("");
    ProcessHandle server = ProcessHandle.of(Long.parseLong(pid)).orElseThrow();
    return server
        .children()
        .flatMap(child -> child.info().totalCpuDuration().stream())
        .reduce(Programs.cpuTime(server.pid()), Duration::plus);
  }

  @Override
  public synchronized void restart() {
    if (!running) {
      String options = "-F -h 127.0.0.1 -p " + port + " -k " + folder;
      run("pg_ctl", "start", "--pgdata=data", "--log=server.log", "--wait", "-o", options);
      running = true;
    }
  }

  @Override
  public synchronized void kill() {
    if (running) {
      run("pg_ctl", "stop", "--pgdata=data", "--mode=immediate", "--wait");
      running = false;
    }
  }

  @Override
  public void close() {
    kill();
    Runtime.getRuntime().removeShutdownHook(cleanUp);
    Programs.delete(folder);
  }
}
