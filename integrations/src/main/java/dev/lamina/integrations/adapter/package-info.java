/**
 * What a framework's package implements, and what it gets from the agent. Its {@link
 * dev.lamina.integrations.adapter.Integration} says which methods are hooked, and exists once. Its
 * {@link dev.lamina.integrations.adapter.Adapter} does the work with the framework's own types, and
 * exists once for each class loader that has a copy of the framework.
 */
@NullMarked
package dev.lamina.integrations.adapter;

import org.jspecify.annotations.NullMarked;
