/**
 * Live log levels. The frameworks report their loggers through hooks, so the agent never starts
 * one. Hooks run under the frameworks' locks, so no lock of ours is held while calling a framework.
 */
@NullMarked
package dev.lamina.agent.logging;

import org.jspecify.annotations.NullMarked;
