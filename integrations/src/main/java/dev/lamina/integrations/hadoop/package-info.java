/** Shows operators the files that Hadoop's {@code Configuration} objects load. */
@NullMarked
package dev.lamina.integrations.hadoop;

import org.jspecify.annotations.NullMarked;
