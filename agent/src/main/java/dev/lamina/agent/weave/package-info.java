/**
 * Injection into fields. As a class loads, {@code FieldWeaver} passes its initializers' writes
 * through hooks; as it initializes, it gets those hooks from the bridge, as a {@code WovenClass}.
 */
@NullMarked
package dev.lamina.agent.weave;

import org.jspecify.annotations.NullMarked;
