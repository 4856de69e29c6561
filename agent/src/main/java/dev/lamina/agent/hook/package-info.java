/**
 * Makes the methods that the integrations declare call their adapters, and loads those adapters. It
 * knows no framework. Only method bodies change, so this also works on classes that are already
 * loaded.
 */
@NullMarked
package dev.lamina.agent.hook;

import org.jspecify.annotations.NullMarked;
