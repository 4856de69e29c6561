/**
 * Makes a few methods of logging frameworks and Spring Boot call the agent. Only method bodies
 * change, so this also works on classes that are already loaded.
 */
@NullMarked
package dev.lamina.agent.hook;

import org.jspecify.annotations.NullMarked;
