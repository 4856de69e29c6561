package dev.lamina.runtime.internal.observe;

import dev.lamina.runtime.internal.tree.Snapshot;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/** One occasion on which the adapters are asked. */
public final class Look {
  private final Snapshot own;
  private final boolean isReal;
  private final List<String> unmaskedSources;
  private final Set<Path> claimed = new HashSet<>();
  boolean appUsesHocon;

  Look(Snapshot own, boolean isReal, List<String> unmaskedSources) {
    this.own = own;
    this.isReal = isReal;
    this.unmaskedSources = unmaskedSources;
  }

  /** Returns Lamina's own tree. */
  public Snapshot own() {
    return own;
  }

  /**
   * Says whether somebody looks. If not, only the names of the keys are used, and nothing may be
   * parsed, or asked of a source that may cost the app anything.
   */
  public boolean isReal() {
    return isReal;
  }

  /** Says whether the {@code unmaskSource} option has a source judged like a file. */
  public boolean isUnmasked(String sourceName) {
    return unmaskedSources.stream()
        .map(pattern -> Pattern.quote(pattern.replaceFirst("^app: ", "")).replace("*", "\\E.*\\Q"))
        .anyMatch(sourceName::matches);
  }

  /** Returns the kind of a source that is no plain file. */
  public AppConfig.Kind kindOfUnknown(String sourceName) {
    return isUnmasked(sourceName) ? AppConfig.Kind.FILE : AppConfig.Kind.SECRET;
  }

  public void noteThatAppUsesHocon() {
    appUsesHocon = true;
  }

  void claim(Path file) {
    claimed.add(OnDisk.realPathOf(file));
  }

  boolean isClaimed(Path file) {
    return !claimed.isEmpty() && claimed.contains(OnDisk.realPathOf(file));
  }
}
