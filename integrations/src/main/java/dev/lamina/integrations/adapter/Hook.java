package dev.lamina.integrations.adapter;

import net.bytebuddy.jar.asm.MethodVisitor;
import org.jspecify.annotations.Nullable;

/**
 * A place in a framework's method that calls the adapter. A method can have one hook at its entry
 * and one at its exit, and a class one that is hot.
 *
 * @param name what the adapter gets as {@link HookCall#name}; several hooks may share it
 * @param className the internal name of the class
 * @param method the name and the start of the descriptor, so {@code "setLevel("} is every overload
 * @param answerCode what is done with the adapter's answer, where {@code when} has no use for it
 */
public record Hook(
    String name, String className, String method, When when, @Nullable AnswerCode answerCode) {

  /** Where in its method the call stands. */
  public enum When {
    ENTRY,
    /**
     * At the entry of a hot method, whose first argument is an object. The adapter answers with a
     * {@code Consumer}, which gets that argument from then on, for the cost of a plain call. A
     * class that was loaded before the agent can't get a field for it, and goes on calling the
     * adapter.
     */
    HOT_ENTRY,
    /** At the entry, and the answer replaces the last argument. */
    FILTER,
    /** Before a normal return, of nothing or of an object. */
    EXIT
  }

  /** Code in the hooked method, for what only that method may do, such as writing final fields. */
  public interface AnswerCode {
    /**
     * Emits code without branches that takes the answer off the stack, and uses at most six places
     * on it. If the adapter failed, the answer is the last argument. What the code throws is
     * ignored.
     */
    void emit(MethodVisitor out);
  }

  public Hook(String name, String className, String method, When when) {
    this(name, className, method, when, null);
  }
}
