package dev.lamina.cli.client;

import dev.lamina.jmx.local.MessageChannel;

/** The JVM's agent is older than this command, and lacks an operation. */
public final class UnknownOperation extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  UnknownOperation() {
    super(MessageChannel.UNKNOWN_REQUEST);
  }
}
