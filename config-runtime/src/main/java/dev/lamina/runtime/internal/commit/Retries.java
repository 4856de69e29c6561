package dev.lamina.runtime.internal.commit;

import dev.lamina.runtime.internal.notify.Cause;
import dev.lamina.runtime.internal.notify.Notifier;
import dev.lamina.runtime.internal.notify.Problems;
import dev.lamina.runtime.internal.text.Fault;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * What ends every change. Any change may be the one that something refused earlier was waiting for:
 * the other half of an edit, or the value that lets an override expire.
 */
public final class Retries {
  /** Something that has changes waiting. */
  public interface Waiting {
    /** Commits what it can, and returns whether that was anything. The lock is held. */
    boolean commitWaiting();
  }

  private final Committer committer;
  private final Problems problems;
  private final Notifier notifier;
  private final List<Waiting> all = new CopyOnWriteArrayList<>();

  public Retries(Committer committer, Problems problems, Notifier notifier) {
    this.committer = committer;
    this.problems = problems;
    this.notifier = notifier;
  }

  public void add(Waiting waiting) {
    all.add(waiting);
  }

  /** Commits until nothing more fits, and tells of what is newly wrong. The lock must be held. */
  public void commitWaiting() {
    committer.finishIfCutShort();
    for (boolean progress = true; progress; ) {
      progress = false;
      for (Waiting waiting : all) {
        progress |= waiting.commitWaiting();
      }
    }
    List<Fault> news = problems.logNew();
    if (Fault.anyError(news)) {
      notifier.refused(Cause.RELOAD, news, committer.version());
    }
  }
}
