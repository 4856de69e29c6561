package dev.lamina.agent;

import dev.lamina.integrations.levels.LevelBinding;
import dev.lamina.jmx.CommandLineServer;
import dev.lamina.jmx.Loggers;
import dev.lamina.jmx.MBeans;
import dev.lamina.jmx.local.CommandSocket;
import dev.lamina.jmx.local.Invitation;
import dev.lamina.jmx.local.Platform;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.observe.JvmSettings;
import dev.lamina.runtime.internal.observe.NamedFiles;
import dev.lamina.runtime.internal.source.ProcessInfo;
import dev.lamina.runtime.internal.watch.HeapRoom;
import dev.lamina.runtime.internal.watch.StackTraces;
import java.io.File;
import java.lang.instrument.Instrumentation;
import java.lang.management.ManagementFactory;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.MBeanServerFactory;
import org.jspecify.annotations.Nullable;

/** Notices the two ways in which an operator arrives: an MBean server, or a waiting command. */
final class OperatorEndpoints {
  private final Engine engine;
  private final LevelBinding levels;
  private final File socket = CommandSocket.socketOf(ProcessHandle.current().pid());
  private final @Nullable File invitation =
      Platform.IS_WINDOWS ? Invitation.fileOf(ProcessHandle.current().pid()) : null;
  private final @Nullable Servers servers;
  private @Nullable CommandLineServer commands;

  // The view holds these two only weakly.
  private @Nullable NamedFiles namedFiles;

  @SuppressWarnings("FieldCanBeLocal")
  private @Nullable JvmSettings jvmSettings;

  /** It is made within a second of the start, so the files are read as the app has read them. */
  OperatorEndpoints(Engine engine, LevelBinding levels, ProcessInfo process, Instrumentation jvm) {
    this.engine = engine;
    this.levels = levels;
    // A runtime made with jlink may have no JMX at all.
    this.servers =
        ModuleLayer.boot().findModule("java.management").isPresent() ? new Servers() : null;
    if (engine.options().observesApp()) {
      namedFiles = new NamedFiles(process, engine.options(), engine.appLoader());
      engine.operatorView().observe(namedFiles);
      jvmSettings = new JvmSettings(process.properties(), new JvmArguments(jvm));
      engine.operatorView().observe(jvmSettings);
    }
  }

  void lookForServers(boolean createsServer) {
    if (servers != null) {
      servers.follow(createsServer);
    }
  }

  void lookForCommand() {
    if (invitation != null && invitation.exists()) {
      commands().answerInvitation(invitation.toPath());
    } else if (socket.exists()) {
      commands().answer(socket.toPath());
    }
  }

  private CommandLineServer commands() {
    if (commands == null) {
      HeapRoom.require();
      commands = new CommandLineServer(engine, loggers(), namedFiles);
    }
    return commands;
  }

  private Loggers loggers() {
    return levels.logging()::list;
  }

  /** Serves every server, since asking which is the platform's own would create that one. */
  private final class Servers {
    private final IdentityHashMap<MBeanServer, MBeans> known = new IdentityHashMap<>();

    /** The server whose registration has begun, and after an error has to be repeated. */
    private @Nullable MBeanServer unfinished;

    void follow(boolean createsServer) {
      if (createsServer) {
        MBeanServer unused = ManagementFactory.getPlatformMBeanServer();
      }
      List<MBeanServer> present = MBeanServerFactory.findMBeanServer(null);
      for (MBeanServer server : present) {
        if (!known.containsKey(server) || server == unfinished) {
          register(server);
        }
      }
      if (known.size() > present.size()) {
        forgetAllBut(present);
      }
    }

    private void register(MBeanServer server) {
      HeapRoom.require();
      unfinished = server;
      try {
        known.computeIfAbsent(server, any -> new MBeans(server, engine)).register(loggers());
      } catch (JMException | RuntimeException e) {
        engine.log().warn("an MBean server refused Lamina's MBeans: " + StackTraces.describe(e));
      }
      unfinished = null;
    }

    /** A released server may belong to a web app that has been undeployed. */
    private void forgetAllBut(List<MBeanServer> present) {
      for (MBeanServer server : List.copyOf(known.keySet())) {
        if (!present.contains(server)) {
          Objects.requireNonNull(known.remove(server)).close();
        }
      }
    }
  }
}
