/**
 * A fleet in etcd. {@code FleetKeys} and the records are what lies there, in JSON. {@code
 * FleetMember} is a JVM's side of it; the command's is in {@code cli}.
 */
@NullMarked
package dev.lamina.jmx.fleet;

import org.jspecify.annotations.NullMarked;
