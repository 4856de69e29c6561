package dev.lamina.smoke;

/** The source of a class that lets a test talk to its app, through {@link Jvm#ask}. */
public final class Repl {
  /**
   * {@code Repl.serve(words -> answer)} answers until its input ends. It knows {@code get KEY},
   * {@code explain KEY}, {@code set KEY VALUE}, {@code persist KEY VALUE}, {@code unset KEY} and
   * {@code problems} itself. What a command throws becomes its answer.
   */
  public static final String SOURCE =
      """
      import dev.lamina.Lamina;
      import java.io.*;

      public class Repl {
        public interface Commands {
          Object answer(String[] words) throws Throwable;
        }

        public static void main(String[] arguments) throws IOException {
          serve(words -> "unknown");
        }

        public static void serve(Commands app) throws IOException {
          BufferedReader in = new BufferedReader(new InputStreamReader(System.in, "UTF-8"));
          PrintStream out = new PrintStream(System.out, true, "UTF-8");
          for (String line; (line = in.readLine()) != null; ) {
            String[] marked = line.split(" ", 2);
            Object answer;
            try {
              answer = answer(marked[1].split(" ", 3), app);
            } catch (Throwable e) {
              answer = e instanceof ExceptionInInitializerError ? e.getCause() : e;
            }
            out.println(marked[0] + " " + String.valueOf(answer).replace("\\n", "\\\\n"));
          }
        }

        private static Object answer(String[] words, Commands app) throws Throwable {
          switch (words[0]) {
            case "get": return Lamina.config().find(words[1]).orElse("(not set)");
            case "explain": return Lamina.config().explain(words[1]);
            case "problems": return Lamina.config().problems();
            case "set": Lamina.config().overrides().set(words[1], words[2]); return "ok";
            case "persist": Lamina.config().overrides().persist(words[1], words[2]); return "ok";
            case "unset": Lamina.config().overrides().unset(words[1]); return "ok";
            default: return app.answer(words);
          }
        }
      }
      """;

  private Repl() {}
}
