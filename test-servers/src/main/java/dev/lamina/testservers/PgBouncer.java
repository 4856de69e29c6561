package dev.lamina.testservers;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A real PgBouncer in transaction mode, in which all clients share one server connection. */
public final class PgBouncer implements AutoCloseable {
  private final String program =
      Programs.require("pgbouncer", "pgbouncer", List.of(Path.of("/usr/sbin")));
  private final Path folder = Programs.newFolder("lamina-pgbouncer");
  private final int port = Programs.freePort();
  private final Process process;

  public PgBouncer(PostgresServer postgres) throws IOException {
    Path settings = folder.resolve("pgbouncer.ini");
    Files.writeString(
        settings,
        """
        [pgbouncer]
        pool_mode = transaction
        default_pool_size = 1
        listen_addr = 127.0.0.1
        listen_port = %d
        unix_socket_dir =
        auth_type = any
        ignore_startup_parameters = extra_float_digits
        [databases]
        postgres = host=127.0.0.1 port=%d user=%s password=%s
        """
            .formatted(port, postgres.port(), PostgresServer.USER, PostgresServer.PASSWORD));
    List<String> command = new ArrayList<>(List.of(program, settings.toString()));
    if ("root".equals(System.getProperty("user.name"))) {
      // PgBouncer refuses to run as root.
      command.add(1, "--user=nobody");
    }
    Path log = folder.resolve("pgbouncer.log");
    process = Programs.start(log, command);
    Programs.awaitUntil(this::listens, () -> Programs.read(log));
  }

  private boolean listens() {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      return socket.isConnected();
    } catch (IOException e) {
      return false;
    }
  }

  /** Returns the JDBC URL, without credentials. Any user is let in. */
  public String location() {
    return "jdbc:postgresql://127.0.0.1:" + port + "/postgres";
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
    Programs.delete(folder);
  }
}
