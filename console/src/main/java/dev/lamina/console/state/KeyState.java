package dev.lamina.console.state;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that is known of one key. The agent has masked its secrets.
 *
 * @param layers never empty; the one in effect comes first
 * @param readers empty if the agent does not tell
 * @param changedIn the app's own files in which the key is different on disk now
 */
public record KeyState(
    String key,
    List<Layer> layers,
    List<Reader> readers,
    @Nullable ActiveOverride override,
    List<String> changedIn) {
  /** One layer's value, and where it was written. */
  public record Layer(String value, String origin) {}

  /** What the value means for one reader. */
  public record Reader(String verdict, String name, String note) {}

  public String value() {
    return layers.get(0).value();
  }

  public String origin() {
    return layers.get(0).origin();
  }

  public boolean isOverridden() {
    return override != null;
  }

  public boolean isUnread() {
    return !readers.isEmpty()
        && readers.stream().allMatch(reader -> reader.verdict().equals("unread"));
  }

  public boolean isChangedOnDisk() {
    return !changedIn.isEmpty();
  }
}
