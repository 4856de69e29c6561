/**
 * The command's side of a fleet in etcd. {@code Fleet} carries requests and answers, {@code
 * EditPlans} works out what a change writes, and {@code MemberJvm} lets each command ask a member
 * as it asks any JVM.
 */
@NullMarked
package dev.lamina.cli.fleet;

import org.jspecify.annotations.NullMarked;
