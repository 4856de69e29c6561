package dev.lamina.runtime.internal.reload;

import dev.lamina.runtime.internal.source.SourceSet;
import dev.lamina.spi.Source;
import java.util.ArrayList;
import java.util.List;

/** The versions of one set of sources. It gains a member when a variant of a file is created. */
final class SourceGroup {
  private final SourceSet set;
  private final ReadRules rules;
  private volatile List<SourceVersions> members = List.of();

  SourceGroup(SourceSet set, ReadRules rules) {
    this.set = set;
    this.rules = rules;
  }

  SourceSet set() {
    return set;
  }

  List<SourceVersions> members() {
    return members;
  }

  /** Looks at every local source, and returns whether any differs from the last look. */
  boolean look() {
    List<SourceVersions> found = new ArrayList<>();
    boolean differs = false;
    for (Source source : set.sources()) {
      SourceVersions versions = versionsOf(source);
      found.add(versions);
      differs |= !source.remote() && versions.look();
    }
    members = found;
    return differs;
  }

  boolean hasRemote() {
    for (SourceVersions versions : members) {
      if (versions.source().remote()) {
        return true;
      }
    }
    return false;
  }

  boolean hasUnofferedReading() {
    for (SourceVersions versions : members) {
      if (versions.hasUnofferedReading()) {
        return true;
      }
    }
    return false;
  }

  private SourceVersions versionsOf(Source source) {
    for (SourceVersions versions : members) {
      if (versions.source() == source) {
        return versions;
      }
    }
    return new SourceVersions(source, set, rules);
  }

  /** Looks, and offers what it sees at once. */
  void refresh() {
    look();
    for (SourceVersions versions : members) {
      if (!versions.source().remote() && versions.hasUnofferedReading()) {
        versions.offerLastLook();
      }
    }
  }
}
