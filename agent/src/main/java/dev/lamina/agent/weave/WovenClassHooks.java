package dev.lamina.agent.weave;

import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.IntSupplier;
import java.util.function.LongSupplier;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * What woven code calls. The class may be unable to see any type of ours, so each hook is a method
 * of some JDK interface. {@link Hooks} emits the calls, and this gives them their real names back.
 */
final class WovenClassHooks
    implements BiFunction<@Nullable Object, Integer, @Nullable Object>,
        IntSupplier,
        Consumer<Object>,
        BiConsumer<Object, Object>,
        ObjIntConsumer<Object>,
        LongSupplier,
        IntConsumer,
        Runnable,
        AutoCloseable {
  private final WovenClass woven;
  private final BoundFields fields;

  WovenClassHooks(WovenClass woven) {
    this.woven = woven;
    this.fields = woven.fields();
  }

  @Override
  public @Nullable Object apply(@Nullable Object assigned, Integer setting) {
    return woven.choose(setting, assigned);
  }

  @Override
  public int getAsInt() {
    return fields.version();
  }

  @Override
  public void accept(Object instance) {
    fields.track(instance);
  }

  @Override
  public void accept(Object instance, int version) {
    fields.catchUp(instance, version);
  }

  /** This one is not woven: {@code inject} calls it, in any copy of the runtime. */
  @Override
  public void accept(Object instance, Object source) {
    woven.beforeInjection(instance, source);
  }

  @Override
  public long getAsLong() {
    return woven.serialVersion();
  }

  @Override
  public void accept(int staticsAssigned) {
    woven.beforeCallOfOtherClass(staticsAssigned);
  }

  @Override
  public void run() {
    woven.initialized();
  }

  @Override
  public void close() {
    woven.failedToInitialize();
  }
}
