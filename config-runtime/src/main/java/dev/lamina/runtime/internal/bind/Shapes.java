package dev.lamina.runtime.internal.bind;

import dev.lamina.Converter;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Works out the shape of a type, for the classes of one class loader. */
public final class Shapes {
  private final List<Converter<?>> converters;
  private final @Nullable Consumer<Class<?>> opener;
  private final @Nullable Function<Field, @Nullable Map<String, String>> scannedAnnotations;
  private final @Nullable ClassLoader loader;

  /**
   * Creates a factory.
   *
   * @param converters those given in code, which beat all other ways to convert
   * @param opener opens the package of a class in a named module to Lamina, if that can be done
   */
  public Shapes(List<Converter<?>> converters, @Nullable Consumer<Class<?>> opener) {
    this(converters, opener, null, null);
  }

  /** Also takes a quicker way than reflection to Lamina's annotations, which may give null. */
  public Shapes(
      List<Converter<?>> converters,
      Consumer<Class<?>> opener,
      Function<Field, @Nullable Map<String, String>> scannedAnnotations) {
    this(converters, opener, scannedAnnotations, null);
  }

  private Shapes(
      List<Converter<?>> converters,
      @Nullable Consumer<Class<?>> opener,
      @Nullable Function<Field, @Nullable Map<String, String>> scannedAnnotations,
      @Nullable ClassLoader loader) {
    this.scannedAnnotations = scannedAnnotations;
    this.converters = converters;
    this.opener = opener;
    this.loader = loader;
  }

  /** Returns a factory that finds converters and a validation provider through this loader. */
  public Shapes in(@Nullable ClassLoader appLoader) {
    return new Shapes(converters, opener, scannedAnnotations, appLoader);
  }

  @Nullable Map<String, String> scannedAnnotations(Field field) {
    return scannedAnnotations == null ? null : scannedAnnotations.apply(field);
  }

  ClassLoader loader() {
    return loader == null ? ClassLoader.getSystemClassLoader() : loader;
  }

  public Shape of(Type type) {
    return of(Generic.of(type, Map.of()), null);
  }

  /** The annotated type, where given, carries the constraints on elements. */
  Shape of(Generic type, @Nullable AnnotatedType annotated) {
    Class<?> raw = type.raw;
    if (type.isUnboxed) {
      return KotlinValueClass.unboxed(of(raw), raw, this);
    }
    for (Converter<?> converter : converters) {
      if (converter.type() == raw) {
        return new ValueShape(raw, TextFactory.of(converter));
      }
    }
    if (Scalars.supports(raw)) {
      return new ValueShape(raw, null);
    } else if (raw.isArray()) {
      return new ListShape(raw, of(type.argument(0), null));
    } else if (raw == Object.class) {
      return new AnyShape();
    } else if (raw == Optional.class) {
      return new OptionalShape(raw, argument(type, annotated, 0));
    } else if (raw.getName().startsWith("java.util.Optional")) {
      return OptionalShape.ofPrimitive(raw);
    } else if (raw == Iterable.class || Collection.class.isAssignableFrom(raw)) {
      return new ListShape(raw, argument(type.as(Iterable.class), annotated, 0));
    } else if (Map.class.isAssignableFrom(raw)) {
      return MapShape.of(raw, type.as(Map.class), annotated, this);
    } else if (Modifier.isAbstract(raw.getModifiers())
        && !ObjectLayout.isJdk(raw)
        && raw.isSealed()) {
      return new SealedShape(type, this);
    }
    ObjectShape object = new ObjectShape(type, this);
    return KotlinValueClass.isValueClass(raw) && !object.isText()
        ? KotlinValueClass.boxed(raw, this)
        : object;
  }

  Shape argument(Generic type, @Nullable AnnotatedType annotated, int position) {
    if (annotated instanceof AnnotatedParameterizedType parameterized
        && parameterized.getAnnotatedActualTypeArguments().length == type.arguments.length) {
      AnnotatedType argument = parameterized.getAnnotatedActualTypeArguments()[position];
      Shape shape = of(type.argument(position), argument);
      return argument.getAnnotations().length == 0
          ? shape
          : new CheckedShape(shape, new Constraints(argument.getAnnotations()));
    }
    return of(type.argument(position), null);
  }

  /**
   * Makes a member usable whatever its visibility.
   *
   * @throws IllegalAccessException with the remedy, if its module does not allow that
   */
  public void open(AccessibleObject member, Class<?> owner) throws IllegalAccessException {
    if (member.trySetAccessible()) {
      return;
    }
    if (opener != null) {
      opener.accept(owner);
    }
    if (!member.trySetAccessible()) {
      throw new IllegalAccessException(
          "add \"opens " + owner.getPackageName() + "\" to " + owner.getModule());
    }
  }
}
