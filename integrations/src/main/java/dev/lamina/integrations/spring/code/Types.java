package dev.lamina.integrations.spring.code;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import net.bytebuddy.jar.asm.Type;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** The app's classes by name, with what they declare and inherit. It loads none of them. */
final class Types {
  private final Set<ClassLoader> loaders = new LinkedHashSet<>();
  private final Map<String, Optional<ClassCode>> outlines = new HashMap<>();
  private final Map<String, Set<String>> supertypes = new HashMap<>();
  private final Map<String, Optional<Place>> packages = new HashMap<>();

  Types(@Nullable ClassLoader beanLoader) {
    loaders.add(beanLoader == null ? ClassLoader.getSystemClassLoader() : beanLoader);
  }

  /** Returns the name of a class, or of the one that Spring made it from, and notes its loader. */
  String nameOf(Class<?> type) {
    Class<?> written = ClassUtils.getUserClass(type);
    if (written.getClassLoader() != null) {
      loaders.add(written.getClassLoader());
    }
    return Type.getInternalName(written);
  }

  Optional<Place> packageOf(String type) {
    return type.startsWith("java/")
        ? Optional.empty()
        : packages.computeIfAbsent(
            type,
            any ->
                fromLoaders(loader -> loader.getResource(type + ".class"))
                    .map(url -> Place.packageOf(type, url)));
  }

  /** Returns a class without the instructions of its methods. */
  Optional<ClassCode> outlineOf(String type) {
    return outlines.computeIfAbsent(type, any -> fromLoaders(loader -> readOutline(loader, type)));
  }

  private static @Nullable ClassCode readOutline(ClassLoader loader, String type) {
    try (InputStream in = loader.getResourceAsStream(type + ".class")) {
      return in == null
          ? null
          : ClassCode.parse(in.readAllBytes(), new HashMap<>(), instruction -> false);
    } catch (IOException e) {
      return null;
    }
  }

  private <T> Optional<T> fromLoaders(Function<ClassLoader, @Nullable T> question) {
    for (ClassLoader loader : loaders) {
      try {
        T answer = question.apply(loader);
        if (answer != null) {
          return Optional.of(answer);
        }
      } catch (RuntimeException e) {
        // The loader of a stopped web app refuses; another may have the class.
      }
    }
    return Optional.empty();
  }

  /** Returns a type and all that it extends or implements, superclasses before interfaces. */
  Set<String> supertypesOf(String type) {
    return supertypes.computeIfAbsent(type, any -> reachedFrom(type, ClassCode::parents));
  }

  boolean isA(String type, String supertype) {
    return type.equals(supertype) || supertypesOf(type).contains(supertype);
  }

  /** Says whether a class has an annotation, also by way of other annotations. */
  boolean isAnnotated(String type, String annotation) {
    return reachedFrom(type, ClassCode::annotations).contains(annotation);
  }

  private Set<String> reachedFrom(String start, Function<ClassCode, List<String>> next) {
    Set<String> reached = new LinkedHashSet<>();
    for (Deque<String> open = new ArrayDeque<>(List.of(start)); !open.isEmpty(); ) {
      String type = open.pop();
      if (reached.add(type)) {
        List<String> more = outlineOf(type).map(next).orElse(List.of());
        for (int i = more.size() - 1; i >= 0; i--) {
          open.push(more.get(i));
        }
      }
    }
    return reached;
  }

  /** Returns the class that declares a member which code may have named by a subclass. */
  Optional<ClassCode> declarerOf(Member member) {
    for (String type : supertypesOf(member.type())) {
      Optional<ClassCode> outline = outlineOf(type);
      if (outline.isPresent()
          && (member.descriptor().startsWith("(")
              ? outline.get().methodLike(member) != null
              : outline.get().fields().contains(member.name()))) {
        return outline;
      }
    }
    return Optional.empty();
  }
}
