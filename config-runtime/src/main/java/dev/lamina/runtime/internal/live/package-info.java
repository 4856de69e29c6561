/**
 * The running configuration. Every change, be it a file edit, a store's event or an override, is a
 * new version of one layer, and goes through one serial transaction in {@code Engine}: merge, bind,
 * publish, notify. Fields, log levels and {@code Live} values are all a {@code Binding}.
 */
@NullMarked
package dev.lamina.runtime.internal.live;

import org.jspecify.annotations.NullMarked;
