/**
 * Live log levels. The frameworks report their loggers through hooks, so the agent never starts
 * one.
 *
 * <p>Hooks run on the app's threads, under whatever locks the app and the framework hold. So no
 * hook waits for the committer's lock, and every lock here and in the adapters guards a field or a
 * collection only: no framework is called under it. A change runs under the committer's lock alone,
 * and takes a framework's locks as any caller of {@code setLevel} does. Each framework's adapter
 * gives its order.
 */
@NullMarked
package dev.lamina.integrations.levels;

import org.jspecify.annotations.NullMarked;
