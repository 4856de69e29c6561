package dev.lamina.runtime.internal.notify;

import dev.lamina.runtime.internal.tree.Layer;
import java.util.List;

/** Two versions of a file of the app's own, whose edit has reached the app while it runs. */
public record AppEdit(List<Layer> before, List<Layer> after) {}
