/**
 * MicroProfile Config as an observed source: SmallRye Config from 2.13 on, also in Quarkus and
 * Keycloak. Nothing here creates a config or gives the app a value.
 */
@NullMarked
package dev.lamina.integrations.microprofile;

import org.jspecify.annotations.NullMarked;
