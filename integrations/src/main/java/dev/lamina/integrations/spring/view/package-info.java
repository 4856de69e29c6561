/**
 * Shows what a context's property sources have. Looking has no side effects: it converts no value
 * and makes no bean, and a source that code has added is asked only while somebody looks.
 */
@NullMarked
package dev.lamina.integrations.spring.view;

import org.jspecify.annotations.NullMarked;
