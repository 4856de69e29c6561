/**
 * Records which code asks Spring for which key. It runs on the app's threads at each lookup, so it
 * does little, and what it keeps has a fixed bound and holds no stack and no class.
 */
@NullMarked
package dev.lamina.integrations.spring.reads;

import org.jspecify.annotations.NullMarked;
