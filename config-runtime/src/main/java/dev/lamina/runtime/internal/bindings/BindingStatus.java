package dev.lamina.runtime.internal.bindings;

/**
 * One row of the {@code Bindings} attribute. It holds no value.
 *
 * @param target such as {@code com.shop.Checkout#retries}
 * @param lifetime {@code live} or {@code once}
 * @param state such as {@code current}, {@code default}, {@code differs} or {@code needs restart}
 */
public record BindingStatus(
    String target, String key, String type, String lifetime, String state) {}
