/**
 * All that decides what may be shown. Every output goes through {@code Masking}, which applies four
 * rules. Where a rule is in doubt, it masks.
 *
 * <ol>
 *   <li>Declared: a secret source, {@code @Secret} or the {@code mask} option marks a key. {@code
 *       SecretKeys} holds these, as {@code DeclaredKeys} and {@code KeyGlobs}.
 *   <li>Guessed: {@code SecretNames} goes by the {@code NameWords} of a key, {@code Neighbors} by a
 *       name that stands beside the value, and {@code SecretFiles} by the name of an app's file.
 *   <li>Linked: {@code LinkedSecrets} follows placeholders from a key to one of the above.
 *   <li>Shaped: {@code Credentials} finds the secret part of any text, with one scanner each for
 *       addresses, names and tokens.
 * </ol>
 *
 * <p>{@code SecretValues} takes what these rules hide out of messages that the app has written.
 * Pure.
 */
@NullMarked
package dev.lamina.runtime.internal.secrets;

import org.jspecify.annotations.NullMarked;
