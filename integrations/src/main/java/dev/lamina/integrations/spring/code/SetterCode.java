package dev.lamina.integrations.spring.code;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a setter does, from its class file. Without a class file, nothing is known to be written,
 * and all is false.
 *
 * @param writes the fields of {@code this}, and the static ones of its class, that it assigns, also
 *     through its own methods; the argument's field is first, and mere counters are left out
 * @param argumentField the field that gets the argument unchanged
 * @param onlyAssigns whether it does nothing but that assignment, apart from checking the argument
 * @param isSelfContained whether its whole effect is in {@code writes} and depends on the argument
 *     alone, so that putting those fields back undoes it exactly
 * @param atomicField the field whose {@code AtomicInteger} or the like gets the argument unchanged
 * @param maySkip whether what it does beyond its fields may be left out for some values
 * @param adds whether it adds to an object that it already has
 * @param updates the fields of {@code writes} whose plain value it reads first
 */
public record SetterCode(
    List<Field> writes,
    @Nullable Field argumentField,
    boolean onlyAssigns,
    boolean isSelfContained,
    @Nullable Field atomicField,
    boolean maySkip,
    boolean adds,
    List<Field> updates) {

  public static SetterCode of(Method setter) {
    Effects effects = Effects.of(setter);
    Set<Field> writes = new LinkedHashSet<>();
    if (effects.argumentField != null) {
      writes.add(effects.argumentField);
    }
    writes.addAll(effects.writes);
    return new SetterCode(
        List.copyOf(writes),
        effects.argumentField,
        effects.onlyAssigns(),
        effects.isSelfContained,
        effects.atomicField,
        effects.actsElsewhereForSomeValues(),
        effects.adds,
        List.copyOf(effects.updates));
  }

  /** Returns the one instance field that a getter reads, which it may wrap or fill first. */
  public static @Nullable Field fieldReturnedBy(Method getter) {
    Effects effects = Effects.of(getter);
    return effects.reads.size() == 1 && !effects.looksIntoField
        ? effects.reads.iterator().next()
        : null;
  }
}
