package dev.lamina.agent.weave;

import dev.lamina.runtime.internal.bind.Member;
import dev.lamina.runtime.internal.bind.Shape;
import dev.lamina.runtime.internal.scan.ClassScan;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import net.bytebuddy.jar.asm.ClassReader;
import org.jspecify.annotations.Nullable;

/**
 * Which static fields of a class the code of an options type may use. It follows calls through the
 * class files that lie beside that class, in its jar or folder; a library can't know the class.
 */
final class StaticsInUse {
  private static final int MOST_CLASSES = 200;
  private static final int FIELD = 9;
  private static final int METHOD = 10;
  private static final int INTERFACE_METHOD = 11;

  private final Class<?> host;
  private final String hostName;

  /** The URL of the host's jar or folder, or null if its class file can't be found. */
  private final @Nullable String home;

  /** An empty value says that it could not be worked out. */
  private final Map<Shape, Optional<Set<String>>> known = new HashMap<>();

  StaticsInUse(Class<?> host) {
    this.host = host;
    this.hostName = host.getName().replace('.', '/');
    String url = String.valueOf(find(hostName));
    String path = hostName + ".class";
    this.home = url.endsWith(path) ? url.substring(0, url.length() - path.length()) : null;
  }

  private @Nullable URL find(String className) {
    return host.getResource("/" + className + ".class");
  }

  boolean mayUseAny(Shape shape, List<String> fields) {
    Optional<Set<String>> used = known.get(shape);
    if (used == null) {
      used = Optional.ofNullable(usedBy(shape));
      known.put(shape, used);
    }
    return used.isEmpty() || !Collections.disjoint(used.get(), fields);
  }

  private @Nullable Set<String> usedBy(Shape shape) {
    Set<String> seen = new LinkedHashSet<>();
    addTypes(shape, seen);
    Deque<String> open = new ArrayDeque<>(seen);
    Set<String> used = new HashSet<>();
    for (int read = 0; !open.isEmpty(); ) {
      String name = open.pop();
      URL url = name.startsWith("java/") || name.startsWith("[") ? null : find(name);
      if (home == null || read == MOST_CLASSES) {
        return null;
      } else if (url != null && url.toString().startsWith(home)) {
        read++;
        try (InputStream in =
            Objects.requireNonNull(host.getResourceAsStream("/" + name + ".class"))) {
          for (String next : scan(ClassScan.reader(in.readAllBytes()), used)) {
            if (seen.add(next)) {
              open.add(next);
            }
          }
        } catch (IOException | RuntimeException unreadable) {
          return null;
        }
      }
    }
    return used;
  }

  private static void addTypes(Shape shape, Set<String> types) {
    Shape element = shape.element();
    if (element != null) {
      addTypes(element, types);
    }
    Shape keys = shape.keys();
    if (keys != null) {
      addTypes(keys, types);
    }
    if (types.add(shape.type().getName().replace('.', '/'))) {
      for (Member member : shape.members()) {
        addTypes(member.shape(), types);
      }
      for (Shape subtype : shape.subtypes().values()) {
        addTypes(subtype, types);
      }
    }
  }

  /** Adds the host's fields that a class names, and returns the classes whose code it may run. */
  private List<String> scan(ClassReader reader, Set<String> used) {
    List<String> classes = new ArrayList<>();
    char[] buffer = new char[reader.getMaxStringLength()];
    for (int i = 1; i < reader.getItemCount(); i++) {
      int at = reader.getItem(i);
      int tag = at == 0 ? 0 : reader.readByte(at - 1);
      if (tag == FIELD && reader.readClass(at, buffer).equals(hostName)) {
        used.add(reader.readUTF8(reader.getItem(reader.readUnsignedShort(at + 2)), buffer));
      } else if (tag == FIELD || tag == METHOD || tag == INTERFACE_METHOD) {
        classes.add(reader.readClass(at, buffer));
      }
    }
    return classes;
  }
}
