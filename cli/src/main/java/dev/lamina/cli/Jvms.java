package dev.lamina.cli;

import dev.lamina.cli.client.RunningJvm;
import dev.lamina.cli.fleet.MemberJvm;
import dev.lamina.cli.fleet.Selection;
import dev.lamina.jmx.client.AgentClient;
import dev.lamina.jmx.report.Failure;
import dev.lamina.runtime.internal.watch.Threads;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The JVMs that a command has named. They are asked in parallel, over one connection each. */
final class Jvms implements Closeable {
  /** So that one JVM that hangs does not keep the others' answers from the operator. */
  private static final int LONGEST_WAIT_SECONDS = 60;

  interface Connector {
    RunningJvm connect() throws IOException;
  }

  interface Question {
    JvmAnswer ask(AgentClient agent) throws IOException;
  }

  private final Map<String, Connector> connectors;
  private final Map<String, AgentClient> agents = new ConcurrentHashMap<>();
  private final List<RunningJvm> connections = new CopyOnWriteArrayList<>();
  private final @Nullable Selection members;
  private volatile boolean hasOneThatHangs;

  Jvms(Map<String, Connector> connectors) {
    this.connectors = connectors;
    this.members = null;
  }

  Jvms(Selection members) {
    this.members = members;
    this.connectors = new LinkedHashMap<>();
    members
        .members()
        .forEach((name, member) -> connectors.put(name, () -> new MemberJvm(members, member)));
  }

  /** Returns null unless they are members of a fleet. */
  @Nullable Selection members() {
    return members;
  }

  void requireAny() throws Failure.Thrown {
    if (members != null && connectors.isEmpty()) {
      throw new Failure.Thrown(Failure.Kind.NO_AGENT, members.whyEmpty());
    }
  }

  List<String> names() {
    return List.copyOf(connectors.keySet());
  }

  List<JvmAnswer> askAll(Question question) {
    return ask(names(), name -> question);
  }

  /** Returns an answer for each name, in their order. A failure is an answer too. */
  List<JvmAnswer> ask(List<String> names, Function<String, Question> questions) {
    if (connectors.size() == 1) {
      return names.stream().map(name -> askOne(name, questions.apply(name))).toList();
    }
    List<CompletableFuture<JvmAnswer>> answers = new ArrayList<>();
    for (String name : names) {
      answers.add(
          CompletableFuture.supplyAsync(
                  () -> askOne(name, questions.apply(name)),
                  work -> Threads.daemon("ask " + name, work).start())
              .orTimeout(LONGEST_WAIT_SECONDS, TimeUnit.SECONDS)
              .exceptionally(thrown -> withoutAnswer(name, thrown)));
    }
    return answers.stream().map(CompletableFuture::join).toList();
  }

  private JvmAnswer withoutAnswer(String name, Throwable thrown) {
    hasOneThatHangs = true;
    return JvmAnswer.failed(
        name,
        thrown instanceof TimeoutException
            ? new Failure(
                Failure.Kind.UNREACHABLE,
                "it has not answered within " + LONGEST_WAIT_SECONDS + " s")
            : ErrorMessages.failureOf(thrown, Failure.Kind.UNREACHABLE));
  }

  private JvmAnswer askOne(String name, Question question) {
    try {
      AgentClient agent = agents.get(name);
      if (agent == null) {
        RunningJvm jvm = Objects.requireNonNull(connectors.get(name)).connect();
        connections.add(jvm);
        agent = jvm.agent();
        agents.put(name, agent);
      }
      return question.ask(agent).from(name);
    } catch (IOException | RuntimeException e) {
      return JvmAnswer.failed(name, ErrorMessages.failureOf(e, Failure.Kind.UNREACHABLE));
    }
  }

  /**
   * To close a JMX connection is a call too, which would hang as well. The process is about to end.
   */
  @Override
  public void close() {
    if (members != null) {
      members.fleet().close();
    }
    for (RunningJvm jvm : hasOneThatHangs ? List.<RunningJvm>of() : connections) {
      try {
        jvm.close();
      } catch (IOException hasGone) {
        // Its answer is in.
      }
    }
  }
}
