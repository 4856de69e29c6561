package dev.lamina.cli;

import dev.lamina.runtime.internal.source.ProcessInfo;
import java.io.InputStream;
import java.io.PrintWriter;

/**
 * What one run of the command line is given. Commands take their streams and variables from here
 * and not from {@link System}, so that a test can run them in its own JVM.
 *
 * @param process the variables and system properties, with the command's words as its arguments
 */
record Invocation(
    ProcessInfo process,
    InputStream in,
    PrintWriter out,
    PrintWriter err,
    AgentKeysCheck agentKeysCheck) {}
