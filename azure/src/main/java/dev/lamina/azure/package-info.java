/** Azure Key Vault and App Configuration as sources, on the official SDK. */
@NullMarked
package dev.lamina.azure;

import org.jspecify.annotations.NullMarked;
