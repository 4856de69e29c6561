package dev.lamina.console;

import dev.lamina.console.FilterBar.Kind;
import dev.lamina.console.state.AgentState;
import dev.lamina.console.state.KeyState;
import dev.lamina.runtime.internal.keys.Key;
import java.awt.BorderLayout;
import java.awt.Dimension;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import javax.swing.JComponent;
import javax.swing.JPanel;
import javax.swing.JSplitPane;

/**
 * Every key with its value and origin, the details of the chosen one, and the form to change it.
 */
final class KeysPage implements Page {
  private final JPanel panel = new JPanel(new BorderLayout());
  private final RowTable<KeyState> table =
      new RowTable<>(
          "Keys",
          List.of(
              new Column<>("Key", 33, KeyState::key),
              new Column<>("Value", 21, KeyState::value),
              new Column<>("Origin", 23, KeyState::origin, true),
              new Column<>("Status", 23, KeysPage::status)),
          KeyState::key,
          KeysPage::tone);
  private final FilterBar<KeyState> filter =
      new FilterBar<>(
          table,
          key -> key.key() + " " + key.value() + " " + key.origin(),
          List.of(
              new Kind<>("Overridden", Tone.OVERRIDDEN, KeyState::isOverridden),
              new Kind<>("On default", Tone.QUIET, KeyState::isOnDefault),
              new Kind<>("Unread", Tone.QUIET, KeyState::isUnread),
              new Kind<>("Changed on disk", Tone.WARNING, KeyState::isChangedOnDisk)));
  private final StyledText details = new StyledText("Details");
  private final TextInput value = new TextInput();
  private final ChangeForm form;

  KeysPage(Refresher refresher) {
    form = new ChangeForm(true, value, refresher);
    table.whenChosen(key -> form.choose(key.key()));
    form.whenRenamed(
        () -> {
          value.reset(Key.of(form.name()), showNamedKey());
          table.scrollToSelection();
        });
    table.component().setPreferredSize(new Dimension(0, details.heightOf(6)));
    details.component().setPreferredSize(new Dimension(0, details.heightOf(6)));
    JSplitPane split =
        new JSplitPane(JSplitPane.VERTICAL_SPLIT, true, table.component(), details.component());
    // In a small window, as within VisualVM, both give way, and neither vanishes.
    table.component().setMinimumSize(new Dimension(0, details.heightOf(3)));
    details.component().setMinimumSize(new Dimension(0, details.heightOf(3)));
    split.setResizeWeight(0.8);
    split.setBorder(null);
    panel.add(filter.component(), BorderLayout.NORTH);
    panel.add(split, BorderLayout.CENTER);
    panel.add(form.component(), BorderLayout.SOUTH);
  }

  @Override
  public JComponent component() {
    return panel;
  }

  @Override
  public void show(AgentState state) {
    filter.setRows(state.keys());
    value.follow(Key.of(form.name()), showNamedKey());
    form.show(state.allowsChanges(), key -> state.overrides().containsKey(Key.of(key)));
  }

  /** Marks and describes the key that the form names, and returns its value or empty text. */
  private String showNamedKey() {
    Key named = Key.of(form.name());
    KeyState key = table.mark(row -> Key.of(row.key()).equals(named));
    details.show(KeyDetails.of(key));
    return key == null ? "" : key.editableValue();
  }

  /** Lets the user type a filter right away. */
  void focusFilter() {
    filter.focus();
  }

  @Override
  public void suspend() {
    form.suspend();
  }

  /** Words say all that the colors do, for those who can't tell them apart. */
  private static String status(KeyState key) {
    Set<String> words = new LinkedHashSet<>();
    if (key.override() != null) {
      words.add(key.override().status(Instant.now()));
    }
    if (key.hasRefusedEdit()) {
      words.add("edit refused");
    }
    if (key.isChangedOnDisk()) {
      // The verdicts are about the value that the app has, and would be read as about the file's.
      words.add("changed on disk");
      return String.join("; ", words);
    }
    key.readers().forEach(reader -> words.add(key.wordsFor(reader)));
    return String.join("; ", words);
  }

  private static Tone tone(KeyState key) {
    if (key.hasRefusedEdit()) {
      return Tone.BAD;
    } else if (key.isOverridden()) {
      return Tone.OVERRIDDEN;
    } else if (key.isChangedOnDisk()) {
      return Tone.WARNING;
    }
    return key.isUnread() ? Tone.QUIET : Tone.PLAIN;
  }
}
