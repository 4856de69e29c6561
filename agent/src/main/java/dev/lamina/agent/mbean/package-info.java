/** Attributes of the app's MBeans that follow a key. None of this loads without such a rule. */
@NullMarked
package dev.lamina.agent.mbean;

import org.jspecify.annotations.NullMarked;
