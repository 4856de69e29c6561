/**
 * The one way in which a change takes effect. Start with {@link
 * dev.lamina.runtime.internal.commit.Committer#commit}.
 */
@NullMarked
package dev.lamina.runtime.internal.commit;

import org.jspecify.annotations.NullMarked;
