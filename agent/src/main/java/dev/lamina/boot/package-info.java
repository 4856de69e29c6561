/**
 * The only classes of the agent that an app can see, beside the API. They are no API themselves,
 * and are compiled for Java 8.
 */
package dev.lamina.boot;
