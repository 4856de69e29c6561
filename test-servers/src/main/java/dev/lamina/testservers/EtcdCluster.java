package dev.lamina.testservers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletionException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Real etcd members. The settings of {@link Store} lie under {@code /shop/}. */
public final class EtcdCluster implements Store {
  private final class Member {
    final int port = Programs.freePort();
    final String name = "member" + port;
    final String peerUrl = "http://127.0.0.1:" + Programs.freePort();
    final Path log = folder.resolve(name + ".log");
    @Nullable Process process;

    boolean isAlive() {
      return process != null && process.isAlive();
    }

    void kill() {
      if (process != null) {
        process.destroyForcibly().onExit().join();
      }
    }

    String url() {
      return (tls == null ? "http" : "https") + "://127.0.0.1:" + port;
    }
  }

  private final String etcd = Programs.require("etcd", "etcd-server", List.of());
  private final String etcdctl = Programs.require("etcdctl", "etcd-client", List.of());
  private final Path folder = Programs.newFolder("lamina-etcd");
  private final List<Member> members = new ArrayList<>();
  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final Thread cleanUp = new Thread(this::kill);
  private final @Nullable Certificates tls;
  private final List<String> flags;

  private EtcdCluster(int size, @Nullable Certificates tls, List<String> flags) {
    this.tls = tls;
    this.flags = flags;
    for (int i = 0; i < size; i++) {
      members.add(new Member());
    }
    Runtime.getRuntime().addShutdownHook(cleanUp);
    restart();
  }

  public static EtcdCluster start(int size, String... flags) {
    return new EtcdCluster(size, null, List.of(flags));
  }

  /** Starts one member that demands a client certificate. Write to it with {@link #ctl}. */
  public static EtcdCluster startWithTls(Certificates certificates) {
    return new EtcdCluster(
        1,
        certificates,
        List.of(
            "--cert-file=" + certificates.file("server.crt"),
            "--key-file=" + certificates.file("server.key"),
            "--trusted-ca-file=" + certificates.file("ca.crt"),
            "--client-cert-auth"));
  }

  @Override
  public void restart() {
    String peers = members.stream().map(m -> m.name + "=" + m.peerUrl).collect(joining(","));
    for (Member member : members) {
      if (!member.isAlive()) {
        List<String> command =
            new ArrayList<>(
                List.of(
                    etcd,
                    "--name=" + member.name,
                    "--data-dir=" + folder.resolve(member.name),
                    "--listen-client-urls=" + member.url(),
                    "--advertise-client-urls=" + member.url(),
                    "--listen-peer-urls=" + member.peerUrl,
                    "--initial-advertise-peer-urls=" + member.peerUrl,
                    "--initial-cluster=" + peers,
                    "--max-txn-ops=5000",
                    "--bcrypt-cost=4"));
        if (members.size() == 1) {
          command.addAll(List.of("--heartbeat-interval=20", "--election-timeout=100"));
        }
        command.addAll(flags);
        member.process = Programs.start(member.log, command);
      }
    }
    for (Member member : members) {
      Programs.awaitUntil(() -> serves(member), () -> Programs.read(member.log));
    }
  }

  private boolean serves(Member member) {
    try {
      ctlAt(member.url(), "--dial-timeout=300ms", "--command-timeout=1s", "endpoint", "health");
      return true;
    } catch (IllegalStateException e) {
      // With logins on, a member that refuses us is up.
      return String.valueOf(e.getMessage()).contains("user name is empty");
    }
  }

  /** Returns {@code 127.0.0.1:PORT} of every member, joined by commas. */
  public String hosts() {
    return members.stream().map(member -> "127.0.0.1:" + member.port).collect(joining(","));
  }

  /** Returns the client port of the first member. */
  public int port() {
    return members.get(0).port;
  }

  @Override
  public String location() {
    return (tls == null ? "etcd://" : "etcds://") + hosts() + "/shop/";
  }

  @Override
  public void set(Map<String, String> values) {
    transact(values, "/shop/", "/");
  }

  /** Puts whole etcd keys in one transaction, and returns its revision. */
  public long put(Map<String, String> values) {
    return transact(values, "", ":");
  }

  private long transact(Map<String, String> values, String prefix, String colon) {
    List<String> puts = new ArrayList<>();
    values.forEach(
        (key, value) ->
            puts.add(
                "{\"request_put\":{\"key\":\"%s\",\"value\":\"%s\"}}"
                    .formatted(base64(prefix + key.replace(":", colon)), base64(value))));
    return number(call("/v3/kv/txn", "{\"success\":" + puts + "}"), "revision");
  }

  /** Throws away all history. */
  public void compact() {
    long revision = number(call("/v3/kv/range", "{\"key\":\"AA==\"}"), "revision");
    call("/v3/kv/compaction", "{\"physical\":true,\"revision\":" + revision + "}");
  }

  /** Posts to the JSON gateway of a living member, and waits out an election. */
  public String call(String path, String json) {
    StringBuilder answer = new StringBuilder();
    Programs.awaitUntil(
        () -> {
          Member member = members.stream().filter(Member::isAlive).findFirst().orElseThrow();
          answer.setLength(0);
          try {
            return answer.append(post(member, path, json)).indexOf("\"header\"") >= 0;
          } catch (UncheckedIOException e) {
            answer.append(e);
            return false;
          }
        },
        answer::toString);
    return answer.toString();
  }

  private String post(Member member, String path, String json) {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(member.url() + path))
            .timeout(Duration.ofSeconds(10))
            .POST(HttpRequest.BodyPublishers.ofString(json))
            .build();
    try {
      return http.sendAsync(request, HttpResponse.BodyHandlers.ofString()).join().body();
    } catch (CompletionException e) {
      throw new UncheckedIOException(new IOException(e));
    }
  }

  /** Runs {@code etcdctl} and returns its output. */
  public String ctl(String... arguments) {
    return ctlAt(members.stream().map(Member::url).collect(joining(",")), arguments);
  }

  private String ctlAt(String endpoints, String... arguments) {
    List<String> command = new ArrayList<>(List.of(etcdctl, "--endpoints=" + endpoints));
    if (tls != null) {
      command.add("--cacert=" + tls.file("ca.crt"));
      command.add("--cert=" + tls.file("server.crt"));
      command.add("--key=" + tls.file("server.key"));
    }
    command.addAll(List.of(arguments));
    return Programs.run(folder, command);
  }

  @Override
  public Duration cpuTime() {
    return members.stream()
        .flatMap(member -> Stream.ofNullable(member.process).filter(Process::isAlive))
        .map(process -> Programs.cpuTime(process.pid()))
        .reduce(Duration.ZERO, Duration::plus);
  }

  public void killLeader() {
    Programs.awaitUntil(
        () -> members.stream().filter(Member::isAlive).anyMatch(this::killIfLeader),
        () -> "there is no leader");
  }

  private boolean killIfLeader(Member member) {
    String status = post(member, "/v3/maintenance/status", "{}");
    boolean leads =
        status.contains("\"leader\"") && number(status, "leader") == number(status, "member_id");
    if (leads) {
      member.kill();
    }
    return leads;
  }

  @Override
  public void kill() {
    members.forEach(Member::kill);
  }

  @Override
  public void close() {
    kill();
    Runtime.getRuntime().removeShutdownHook(cleanUp);
    Programs.delete(folder);
  }

  private static long number(String json, String name) {
    Matcher number = Pattern.compile("\"" + name + "\":\\s*\"(\\d+)\"").matcher(json);
    if (!number.find()) {
      throw new IllegalStateException("no " + name + " in " + json);
    }
    return Long.parseUnsignedLong(number.group(1));
  }

  private static String base64(String text) {
    return Base64.getEncoder().encodeToString(text.getBytes(UTF_8));
  }
}
