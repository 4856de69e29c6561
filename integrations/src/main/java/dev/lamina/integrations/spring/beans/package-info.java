/**
 * Brings the slots of a context's beans to what the configuration wants, and says what they hold.
 * It works out each time what is wanted, and never acts on a difference alone, so a step that has
 * failed is made up for. Whatever its few rules don't cover is left alone, and needs a restart.
 */
@NullMarked
package dev.lamina.integrations.spring.beans;

import org.jspecify.annotations.NullMarked;
