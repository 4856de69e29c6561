package dev.lamina.agent.mbean;

import dev.lamina.agent.mbean.WritableAttribute.Unusable;
import dev.lamina.runtime.internal.bind.Shape;
import dev.lamina.runtime.internal.bind.Shapes;
import dev.lamina.runtime.internal.watch.StackTraces;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.management.InstanceNotFoundException;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.jspecify.annotations.Nullable;

/**
 * One attribute of one MBean, and the value that it would have without Lamina. It is changed only
 * under the committer's lock. JMX does not tell of the app's own writes, so a value other than the
 * one that Lamina left there counts as the app's.
 */
final class BoundAttribute {
  /**
   * A write that is in effect.
   *
   * @param kept what the getter said afterwards, since a setter may round or limit a value
   */
  private record Write(@Nullable Object own, Object given, @Nullable Object kept) {
    boolean explains(@Nullable Object current) {
      return Objects.deepEquals(current, kept) || Objects.deepEquals(current, given);
    }
  }

  private final MBeanServer server;
  private final ObjectName mbean;
  private final AtomicBoolean needsInspection = new AtomicBoolean(true);
  private volatile @Nullable WritableAttribute attribute;
  private volatile @Nullable Write write;
  private volatile @Nullable String problem;

  /** Whether the key's value has been offered to the object that is registered now. */
  private volatile boolean isServed;

  private boolean isNew;

  BoundAttribute(MBeanServer server, ObjectName mbean) {
    this.server = server;
    this.mbean = mbean;
  }

  ObjectName mbean() {
    return mbean;
  }

  /** Returns null if the attribute can't be written. */
  @Nullable Shape shape() {
    WritableAttribute known = attribute;
    return known == null ? null : known.shape();
  }

  /** Returns the cause and remedy of what is wrong with it. */
  @Nullable String problem() {
    return problem;
  }

  boolean isServed() {
    return isServed;
  }

  boolean holdsAWrite() {
    return write != null;
  }

  void mayHaveBeenReplaced() {
    needsInspection.set(true);
  }

  /**
   * Lets go of all that could pin a web app. Returns whether there is still a write to remember.
   */
  boolean wasUnregistered() {
    needsInspection.set(true);
    attribute = null;
    Write last = write;
    return last != null && last.given.getClass().getClassLoader() == null;
  }

  void inspectIfNew(String name, boolean isTaken, Shapes shapes) {
    if (!needsInspection.getAndSet(false)) {
      return;
    }
    attribute = null;
    isServed = false;
    isNew = true;
    problem = isTaken ? "follows an earlier rule already; keep one of the two" : null;
    try {
      attribute = isTaken ? null : WritableAttribute.find(server, mbean, name, shapes);
    } catch (Unusable e) {
      problem = e.getMessage();
    } catch (InstanceNotFoundException hasGoneAgain) {
      needsInspection.set(true);
    } catch (JMException | RuntimeException | LinkageError e) {
      problem = "can't be looked at (" + StackTraces.describe(e) + "); check the MBean";
      needsInspection.set(true);
    }
  }

  /** Says whether the MBean has registered since this was last asked. */
  boolean hasJustRegistered() {
    boolean wasNew = isNew;
    isNew = false;
    return wasNew;
  }

  /** Notes that it has to do without the key's value. */
  void failed(String why) {
    problem = why;
    isServed = true;
  }

  /** Returns what puts the attribute, and all that is known of it, back to how it is now. */
  Runnable undo() throws JMException {
    WritableAttribute target = Objects.requireNonNull(attribute);
    Object value = target.read();
    Write writeBefore = write;
    String problemBefore = problem;
    boolean wasServed = isServed;
    return () -> {
      try {
        if (!Objects.deepEquals(target.read(), value)) {
          target.write(value);
        }
      } catch (InstanceNotFoundException hasGone) {
        // What it was left with stays noted, for the case that it comes again.
        return;
      } catch (JMException e) {
        throw new IllegalStateException(e);
      }
      write = writeBefore;
      problem = problemBefore;
      isServed = wasServed;
    };
  }

  /** Says whether a value is no news to it. What the app has set since then stays. */
  boolean alreadyHas(@Nullable Object value) {
    Write last = write;
    return isServed
        && problem == null
        && Objects.deepEquals(last == null ? null : last.given, value);
  }

  void take(Object value) throws JMException, Unusable {
    WritableAttribute target = Objects.requireNonNull(attribute);
    Object current = target.read();
    Write last = write;
    boolean isLaminas = last != null && last.explains(current);
    Object own = last != null && isLaminas ? last.own : current;
    if (!Objects.deepEquals(current, value)) {
      if (!isLaminas) {
        requireThatItCanBeGivenBack(target, own);
      }
      // Noted first, since the setter may keep the value and throw all the same.
      write = new Write(own, value, current);
      target.write(value);
    }
    write = new Write(own, value, target.read());
    problem = null;
    isServed = true;
  }

  /** Calls the setter again with Lamina's value, if the attribute still has that. */
  void repeatWrite() {
    WritableAttribute target = attribute;
    Write last = write;
    if (target == null || last == null || problem != null || needsInspection.get()) {
      return;
    }
    try {
      if (!Objects.deepEquals(last.own, last.given) && last.explains(target.read())) {
        target.write(last.given);
      }
    } catch (JMException | RuntimeException takesNoneOnceStarted) {
      // The first write stands, and a verdict reads the value back.
    }
  }

  /** A setter often refuses the null, 0 or -1 that stands for "not set", so that is tried first. */
  private static void requireThatItCanBeGivenBack(WritableAttribute target, @Nullable Object own)
      throws JMException, Unusable {
    if (!Objects.deepEquals(own, target.read())) {
      throw new Unusable(
          "reads differently each time, so its value could not be given back; remove the rule");
    }
    if (own == null
        || own.equals("")
        || (own instanceof Number number && number.doubleValue() <= 0)) {
      try {
        target.write(own);
      } catch (InstanceNotFoundException hasGone) {
        throw hasGone;
      } catch (JMException | RuntimeException e) {
        throw new Unusable(
            "has a value that its own setter refuses, so that could not be given back; set it in the app first");
      }
    }
  }

  void giveBack() throws JMException {
    WritableAttribute target = Objects.requireNonNull(attribute);
    Write last = write;
    if (last != null) {
      Object current = target.read();
      if (last.explains(current) && !Objects.deepEquals(current, last.own)) {
        target.write(last.own);
      }
    }
    write = null;
    problem = null;
    isServed = true;
  }

  /** Reads the value back. Returns null if it is the key's, or else why not. */
  @Nullable String whyItDiffers() {
    WritableAttribute target = attribute;
    Write last = write;
    if (target == null || last == null || !isServed || needsInspection.get()) {
      return "it has just registered, and is about to get the value";
    }
    try {
      Object current = target.read();
      if (Objects.deepEquals(current, last.given)) {
        return null;
      }
      return last.explains(current)
          ? "its setter took the value, but it reads back as another"
          : "the app has set a value of its own, which holds until the key changes";
    } catch (JMException | RuntimeException e) {
      return "it can't be read back";
    }
  }
}
