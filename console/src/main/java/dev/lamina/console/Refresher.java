package dev.lamina.console;

import com.sun.tools.jconsole.JConsoleContext;
import dev.lamina.console.state.AgentState;
import dev.lamina.console.state.Outcome;
import dev.lamina.console.state.StateReader;
import dev.lamina.jmx.client.ConnectedMBeans;
import dev.lamina.jmx.client.RemoteMBeans;
import dev.lamina.jmx.report.Failure;
import dev.lamina.runtime.internal.override.ChangeRequest;
import dev.lamina.runtime.internal.watch.Threads;
import java.io.IOException;
import java.time.InstantSource;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import javax.swing.SwingUtilities;
import org.jspecify.annotations.Nullable;

/**
 * Does all the waiting for the other JVM, on one thread, so that an old reading can't overtake a
 * change. Its methods are called on the event thread, and it answers there.
 */
final class Refresher {
  /** Takes the result of each refresh. */
  interface Listener {
    void show(AgentState state);

    /** Takes the sentence that says why there is nothing new. */
    void showTrouble(String sentence);
  }

  private static final String LOST = "The connection to this JVM is lost.";
  private static final String NO_AGENT =
      "This JVM has no Lamina MBeans. Start it with -javaagent:lamina.jar and without jmx=off, or run lamina attach.";
  private static final int TICKS_BETWEEN_REFRESHES = 2;
  private static final int TICKS_OF_PATIENCE = 10;

  private final JConsoleContext context;
  private final Listener listener;
  // By a name that starts with "lamina-", the command line would take JConsole for an app.
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(work -> Threads.daemon("Lamina tab", work));
  private int refreshesUnderWay;
  private int ticksSinceAnswer = TICKS_BETWEEN_REFRESHES;

  // These belong to the thread.
  private @Nullable StateReader reader;
  private boolean missedAgentBefore;

  Refresher(JConsoleContext context, Listener listener) {
    this.context = context;
    this.listener = listener;
  }

  /** Is called once a second while the tab is in view. */
  void tick() {
    ticksSinceAnswer++;
    if (refreshesUnderWay == 0 && ticksSinceAnswer >= TICKS_BETWEEN_REFRESHES) {
      refresh();
    } else if (refreshesUnderWay > 0 && ticksSinceAnswer > TICKS_OF_PATIENCE) {
      listener.showTrouble("This JVM has not answered for " + ticksSinceAnswer + " s.");
    }
  }

  /** Makes a change, and then refreshes. */
  void send(ChangeRequest request, Consumer<Outcome> whenAnswered) {
    thread.execute(
        () -> {
          Outcome outcome =
              Outcome.of(request, new ConnectedMBeans(context.getMBeanServerConnection()));
          SwingUtilities.invokeLater(() -> whenAnswered.accept(outcome));
        });
    refresh();
  }

  void close() {
    thread.shutdownNow();
  }

  private void refresh() {
    refreshesUnderWay++;
    thread.execute(
        () -> {
          Runnable report = read();
          SwingUtilities.invokeLater(
              () -> {
                refreshesUnderWay--;
                ticksSinceAnswer = 0;
                report.run();
              });
        });
  }

  /** Returns what the event thread is to do with the result. */
  private Runnable read() {
    if (context.getConnectionState() != JConsoleContext.ConnectionState.CONNECTED) {
      return () -> listener.showTrouble(LOST);
    }
    RemoteMBeans mbeans = new ConnectedMBeans(context.getMBeanServerConnection());
    if (reader == null || !reader.mbeans().equals(mbeans)) {
      reader = new StateReader(mbeans, InstantSource.system());
    }
    try {
      AgentState state = reader.read();
      return () -> listener.show(state);
    } catch (Failure.Thrown e) {
      if (e.failure().kind() != Failure.Kind.NO_AGENT) {
        return () ->
            listener.showTrouble("Lamina's MBeans could not be read: " + e.getMessage() + ".");
      }
      // The agent registers its MBeans a moment after the first console connects.
      boolean isSure = missedAgentBefore;
      missedAgentBefore = true;
      return isSure ? () -> listener.showTrouble(NO_AGENT) : () -> {};
    } catch (IOException e) {
      return () -> listener.showTrouble(LOST);
    } catch (RuntimeException e) {
      return () -> listener.showTrouble("Lamina's MBeans could not be read: " + e + ".");
    }
  }
}
