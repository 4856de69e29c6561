/** What JUnit calls. It is no API, and changes without notice. */
@NullMarked
package dev.lamina.junit.internal;

import org.jspecify.annotations.NullMarked;
