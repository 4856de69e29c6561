package dev.lamina.console.state;

import dev.lamina.runtime.internal.catalogue.SettingReport;
import dev.lamina.runtime.internal.observe.KeyReport;
import dev.lamina.runtime.internal.readers.Verdict;
import dev.lamina.runtime.internal.text.Fault;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that is known of one key. The agent has masked its secrets.
 *
 * @param layers never empty; the one in effect, or else the default, comes first
 * @param settings what the app's fields say of it
 * @param readers empty if the agent does not tell
 * @param changedIn the app's own files in which the key is different on disk now
 * @param refusals why an edit that concerns it is not in effect
 * @param hasChanged whether it has changed while the JVM runs
 */
public record KeyState(
    String key,
    List<KeyReport.Word> layers,
    List<Verdict> readers,
    List<SettingReport> settings,
    @Nullable ActiveOverride override,
    List<String> changedIn,
    List<Fault> refusals,
    boolean hasChanged) {
  public String value() {
    return layers.get(0).shownValue();
  }

  public String origin() {
    return layers.get(0).place();
  }

  public boolean isOnDefault() {
    return !layers.get(0).isInEffect()
        && settings.stream().anyMatch(SettingReport::isDefaultInForce);
  }

  /**
   * Returns what an edit starts from. The words that stand for a default which is no text are not
   * that.
   */
  public String editableValue() {
    return isOnDefault() && settings.stream().noneMatch(one -> value().equals(one.defaultValue()))
        ? ""
        : value();
  }

  public boolean isOverridden() {
    return override != null;
  }

  public boolean isUnread() {
    return !readers.isEmpty()
        && readers.stream().allMatch(reader -> reader.kind() == Verdict.Kind.UNREAD);
  }

  public boolean isChangedOnDisk() {
    return !changedIn.isEmpty();
  }

  public boolean hasRefusedEdit() {
    return !refusals.isEmpty();
  }

  /** Beside a key that nobody has changed, the bare verdict would read as a restart that is due. */
  public String wordsFor(Verdict reader) {
    boolean isUntouched = !hasChanged && !isOverridden() && !reader.followsChanges();
    return isUntouched && reader.kind() == Verdict.Kind.NEEDS_RESTART
        ? "read at start"
        : reader.kind().toString();
  }
}
