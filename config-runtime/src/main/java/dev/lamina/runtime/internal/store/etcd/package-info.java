/** Reads and watches a prefix in etcd v3, through the JSON gateway that every member serves. */
@NullMarked
package dev.lamina.runtime.internal.store.etcd;

import org.jspecify.annotations.NullMarked;
