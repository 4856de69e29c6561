package dev.lamina.runtime.internal.observe;

import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.reload.SourceStatus;
import dev.lamina.runtime.internal.tree.Key;
import dev.lamina.runtime.internal.tree.Node;
import dev.lamina.runtime.internal.watch.StackTraces;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;

/** The observed sources, each kept from harming the others and its caller. */
final class ObservedSources {
  private static final class Member extends WeakReference<ObservedSource> {
    /** Why its last attempt at the tree failed, or empty text. */
    volatile String failure = "";

    Member(ObservedSource source) {
      super(source);
    }
  }

  private final List<Member> members = new CopyOnWriteArrayList<>();

  void add(ObservedSource source, boolean isLast) {
    members.removeIf(member -> member.refersTo(null));
    members.add(isLast ? members.size() : 0, new Member(source));
  }

  private void forEach(BiConsumer<Member, ObservedSource> work) {
    for (Member member : members) {
      ObservedSource source = member.get();
      try {
        if (source != null) {
          work.accept(member, source);
        }
      } catch (OutOfMemoryError e) {
        throw e;
      } catch (Exception | Error e) {
        // This runs the app's own sources, which may throw anything.
        member.failure = StackTraces.describe(e);
      }
    }
  }

  List<Long> versions() {
    List<Long> versions = new ArrayList<>();
    forEach((member, source) -> versions.add(source.version()));
    return versions;
  }

  void addTo(ObservedTree tree) {
    forEach(
        (member, source) -> {
          source.addTo(tree);
          member.failure = "";
        });
  }

  List<SourceStatus> statuses() {
    List<SourceStatus> statuses = new ArrayList<>();
    forEach((member, source) -> statuses.addAll(source.statuses()));
    forEach(
        (member, source) -> {
          if (!member.failure.isEmpty()) {
            String note = "reading it failed with " + member.failure;
            statuses.add(SourceStatus.notUnderstood("app: " + source.description(), note));
          }
        });
    return statuses;
  }

  List<String> descriptions() {
    List<String> descriptions = new ArrayList<>();
    forEach((member, source) -> descriptions.add(source.description()));
    return descriptions;
  }

  List<String> placesWithUnknownReads() {
    List<String> places = new ArrayList<>();
    forEach((member, source) -> places.addAll(source.placesWithUnknownReads()));
    return places;
  }

  /** Says of each source that has failed that its readers are not known. */
  List<String> blindSpots() {
    List<String> spots = new ArrayList<>();
    forEach(
        (member, source) -> {
          if (!member.failure.isEmpty()) {
            spots.add(source.description() + " is not understood");
          }
        });
    return spots;
  }

  void addVerdicts(Node node, List<Verdict> verdicts) {
    forEach((member, source) -> source.addVerdicts(node, verdicts));
  }

  void addKeysRead(Collection<Key> keys) {
    forEach((member, source) -> source.addKeysRead(keys));
  }
}
