package dev.lamina.integrations.spring.code;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The fields whose readers are wanted.
 *
 * @param path the objects from the bean, without its proxy, down to the one that has the fields
 * @param setter if given, what it writes elsewhere counts too: static fields of other classes, and
 *     the fields of plain setters that it calls on other objects
 * @param sharedMap a map whose entry is changed in place; each field of a singleton that holds this
 *     very map counts too
 */
public record Subject(
    String beanName,
    List<Object> path,
    List<Field> fields,
    @Nullable Method setter,
    @Nullable Object sharedMap) {}
