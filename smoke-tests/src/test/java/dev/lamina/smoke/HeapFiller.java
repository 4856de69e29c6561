package dev.lamina.smoke;

import static org.assertj.core.api.Assertions.assertThat;

/** The source of a class that gives its app a spell of full heap. */
public final class HeapFiller {
  /**
   * {@code HeapFiller.fillFor(millis)} takes all of the heap, and lets it go after that time.
   * Meanwhile it writes to a file in the working folder, which gives the watcher events. {@code
   * fillLeaving(bytes)} takes all but that much until {@code release()}.
   */
  public static final String SOURCE =
      """
      import java.io.*;
      import java.util.concurrent.locks.LockSupport;

      public class HeapFiller {
        private static Object[] chain;
        private static byte[] left;

        public static void fillFor(long millis) throws IOException {
          try (FileOutputStream noise = new FileOutputStream("noise.log")) {
            // Whatever is called with a full heap has to be linked before.
            tick(noise);
            takeWhatIsLeft(1 << 14);
            for (long end = System.nanoTime() + millis * 1_000_000; System.nanoTime() < end; ) {
              tick(noise);
              takeWhatIsLeft(1);
            }
            chain = null;
          }
        }

        public static void fillLeaving(int bytes) {
          left = new byte[bytes];
          takeWhatIsLeft(1 << 14);
          left = null;
        }

        public static void release() {
          chain = null;
        }

        private static void takeWhatIsLeft(int largest) {
          for (int length = largest; length > 0; length /= 4) {
            try {
              while (true) {
                Object[] link = new Object[length];
                link[0] = chain;
                chain = link;
              }
            } catch (OutOfMemoryError full) {
              // Smaller pieces may still fit.
            }
          }
        }

        private static void tick(FileOutputStream noise) throws IOException {
          noise.write((int) System.nanoTime());
          LockSupport.parkNanos(10_000_000);
        }
      }
      """;

  private HeapFiller() {}

  /**
   * Waits until the agent in an app with a {@link Repl} watches files and looks for operators. Each
   * of these starts once, and may lose a class if the heap fills up in those very milliseconds.
   */
  public static void awaitQuietAgent(Sandbox box, Jvm app) {
    assertThat(app.ask("get watched")).isEqualTo("(not set)");
    box.write("appsettings.properties", "watched=true");
    app.awaitAnswer("get watched", "true");
    assertThat(box.lamina("explain", "watched", "--pid", "" + app.pid()).exitCode()).isZero();
  }
}
