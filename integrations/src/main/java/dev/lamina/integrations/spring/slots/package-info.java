/**
 * The places that Lamina writes, and the record of each. Undo is compare-and-restore, and puts back
 * the very same object. Nothing that the app may be changing is copied or merged: an entry is
 * replaced in place, and any other collection is swapped whole, only while it is as it was bound.
 */
@NullMarked
package dev.lamina.integrations.spring.slots;

import org.jspecify.annotations.NullMarked;
