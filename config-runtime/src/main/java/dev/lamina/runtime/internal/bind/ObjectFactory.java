package dev.lamina.runtime.internal.bind;

import dev.lamina.runtime.internal.tree.Node;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A way to make an object that is neither a Java constructor nor its setters. */
interface ObjectFactory {
  List<Member> members();

  /** Says whether it can tell, before it runs, which members may be left out. */
  boolean knowsRequiredMembers();

  /** Returns the object for a section, or null if the binder has been told why there is none. */
  @Nullable Object create(Node section, Binder binder) throws ReflectiveOperationException;
}
