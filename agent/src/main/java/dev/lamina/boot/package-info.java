/**
 * The only classes of the agent that an app can see, beside the API. They are no API themselves,
 * except for the name of {@link dev.lamina.boot.Launcher}, and are compiled for Java 8.
 *
 * <p>An app may merge the agent's jar into its own. The jar that holds these classes, its manifest
 * and its protection domain are then the app's.
 */
package dev.lamina.boot;
