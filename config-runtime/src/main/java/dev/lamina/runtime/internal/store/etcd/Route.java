package dev.lamina.runtime.internal.store.etcd;

import java.net.InetSocketAddress;

/**
 * One way to reach a member.
 *
 * @param address one of the member's addresses, or with {@code isTunnel} one of the proxy's
 */
record Route(Host member, InetSocketAddress address, boolean isTunnel) {}
