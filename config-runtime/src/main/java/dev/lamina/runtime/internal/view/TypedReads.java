package dev.lamina.runtime.internal.view;

import dev.lamina.ConfigException;
import dev.lamina.runtime.internal.bind.Binder;
import dev.lamina.runtime.internal.bind.Shape;
import dev.lamina.runtime.internal.engine.Engine;
import dev.lamina.runtime.internal.text.Fault;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** What one-off typed reads share: the shapes of their classes, and the warnings already given. */
final class TypedReads {
  private static final int MOST_WARNINGS = 1000;

  private final Engine engine;
  private final Set<Fault> warned = ConcurrentHashMap.newKeySet();

  /** Hung on the class, so that a shape does not keep a web app's loader alive. */
  private final ClassValue<Shape> shapes =
      new ClassValue<>() {
        @Override
        protected Shape computeValue(Class<?> type) {
          return engine.shapes().in(type.getClassLoader()).of(type);
        }
      };

  TypedReads(Engine engine) {
    this.engine = engine;
  }

  Shape shapeOf(Type type) {
    ClassLoader caller = Thread.currentThread().getContextClassLoader();
    // A converter for a class of a parent loader may be the caller's own, and can't hang there.
    if (type instanceof Class<?> plain
        && plain.getClassLoader() != null
        && !isBelow(caller, plain)) {
      return shapes.get(plain);
    }
    boolean isOurs = caller == Engine.class.getClassLoader();
    return engine.shapes().in(isOurs ? engine.appLoader() : caller).of(type);
  }

  private static boolean isBelow(ClassLoader loader, Class<?> type) {
    for (ClassLoader child = loader; child != null; child = child.getParent()) {
      if (child.getParent() == type.getClassLoader()) {
        return true;
      }
    }
    return false;
  }

  Binder binder() {
    return engine.bindings().binder(List.of());
  }

  /** Throws a binder's errors, and logs each of its warnings once. */
  void finish(Binder binder) {
    if (binder.errors() > 0) {
      throw new ConfigException(binder.faults());
    }
    for (Fault warning : binder.faults()) {
      if (warned.size() < MOST_WARNINGS && warned.add(warning)) {
        engine.log().warn(warning.toString());
      }
    }
  }
}
