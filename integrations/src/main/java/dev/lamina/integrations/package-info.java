/** What the agent does in frameworks, with one package for each. */
@NullMarked
package dev.lamina.integrations;

import org.jspecify.annotations.NullMarked;
