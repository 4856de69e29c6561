package dev.lamina.console;

import dev.lamina.console.state.Outcome;
import dev.lamina.jmx.report.LoggersReport;
import dev.lamina.runtime.internal.override.ChangeRequest;
import java.awt.BorderLayout;
import java.awt.Dimension;
import java.awt.Font;
import java.awt.GridBagConstraints;
import java.awt.GridBagLayout;
import java.awt.GridLayout;
import java.awt.Insets;
import java.util.List;
import java.util.function.Predicate;
import javax.swing.BorderFactory;
import javax.swing.JButton;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.JPanel;
import javax.swing.JTextField;

/**
 * Overrides a key or a level, undoes that, and shows the agent's answer right below. Its name field
 * decides what a page is about, so the marked row and the value can't belong to another key.
 */
final class ChangeForm {
  private static final String UNTIL_UNDONE = "until undone";
  private static final String ACROSS_RESTARTS = "across restarts";
  private static final String TYPE_IT_WHOLE =
      "Type the whole new value. The present one is not filled in, as it is secret or no short line.";

  private final boolean isKey;
  private final Refresher refresher;
  private final ValueInput value;
  private final JPanel panel = new JPanel(new BorderLayout(0, 6));

  private final JTextField name = new JTextField();
  private final JComboBox<String> duration =
      new JComboBox<>(new String[] {"1m", "10m", "1h", "8h", UNTIL_UNDONE, ACROSS_RESTARTS});
  private final JTextField reason = new JTextField();
  private final JButton apply = new JButton("Apply");
  private final JButton undo = new JButton("Undo");
  private final StyledText answer = new StyledText("Answer");
  private final StyledText.Lines hint;
  private Predicate<String> isOverridden = any -> false;
  private Runnable whenRenamed = () -> {};
  private boolean isBeingFilled;
  private boolean wasOverridden;
  private boolean tellsOfOverride;
  private boolean isAllowed;
  private boolean isWaiting;

  /** Takes whether it is for keys, or for loggers. */
  ChangeForm(boolean isKey, ValueInput value, Refresher refresher) {
    this.isKey = isKey;
    this.value = value;
    this.refresher = refresher;

    hint =
        new StyledText.Lines()
            .add(
                isKey
                    ? "Apply overrides a key in the running JVM, and changes no file. The key may be a new one."
                    : "A level also reaches the loggers below. The name may be one that has no logger yet.",
                Tone.QUIET);
    duration.setEditable(true);
    duration.setFont(duration.getFont().deriveFont(Font.PLAIN));
    duration.setSelectedItem("10m");
    duration.setToolTipText("Choose, or type a time such as 45s or 1h30m");
    JPanel what = new JPanel(new GridBagLayout());
    addField(what, isKey ? "Key" : "Logger", 'E', name, 3);
    addField(what, isKey ? "Value" : "Level", 'V', value.component(), isKey ? 2 : 0);
    addField(what, "Lasts", 'L', duration, 0);
    JPanel why = new JPanel(new GridBagLayout());
    addField(why, "Reason", 'R', reason, 1);
    why.add(apply, cell(0, 6));
    why.add(undo, cell(0, 0));
    JPanel fields = new JPanel(new GridLayout(2, 1, 0, 4));
    fields.add(what);
    fields.add(why);
    answer.component().setPreferredSize(new Dimension(0, answer.heightOf(2)));
    answer.blendIn();
    answer.show(hint);
    panel.setBorder(BorderFactory.createEmptyBorder(6, 6, 6, 6));
    panel.add(fields, BorderLayout.NORTH);
    panel.add(answer.component(), BorderLayout.CENTER);

    apply.setMnemonic('A');
    undo.setMnemonic('U');
    TextEdits.follow(name, this::renamed);
    apply.addActionListener(event -> apply());
    undo.addActionListener(event -> send(ChangeRequest.unset(key()), false));
    applyOnEnter();
    enableButtons();
  }

  /** The name field is left out: Enter there would apply a value that the user has yet to see. */
  private void applyOnEnter() {
    if (value.component() instanceof JTextField field) {
      field.addActionListener(event -> apply.doClick(0));
    }
    reason.addActionListener(event -> apply.doClick(0));
    duration
        .getEditor()
        .addActionListener(
            event -> {
              // While the list is open, Enter only chooses from it.
              if (!duration.isPopupVisible()) {
                apply.doClick(0);
              }
            });
  }

  JPanel component() {
    return panel;
  }

  /** Is told when the name changes, whether it is typed or chosen. */
  void whenRenamed(Runnable listener) {
    whenRenamed = listener;
  }

  /** Takes the name of the row that the user has chosen. */
  void choose(String chosen) {
    isBeingFilled = true;
    name.setText(chosen);
    name.setCaretPosition(0);
    isBeingFilled = false;
    renamed();
  }

  /** Takes what a refresh has found. */
  void show(boolean isAllowed, Predicate<String> isOverridden) {
    this.isAllowed = isAllowed;
    this.isOverridden = isOverridden;
    if (tellsOfOverride && wasOverridden && !isOverridden.test(name())) {
      tell(new StyledText.Lines().add("That override has ended.", Tone.PLAIN));
    }
    wasOverridden = isOverridden.test(name());
    enableButtons();
  }

  void suspend() {
    isAllowed = false;
    enableButtons();
  }

  private void renamed() {
    if (!isBeingFilled) {
      whenRenamed.run();
      wasOverridden = false;
      tell(value.value() == null ? new StyledText.Lines().add(TYPE_IT_WHOLE, Tone.QUIET) : hint);
      enableButtons();
    }
  }

  private void tell(StyledText.Lines text) {
    tellsOfOverride = false;
    answer.show(text);
  }

  private void apply() {
    String given = value.value();
    String lasts = String.valueOf(duration.getEditor().getItem()).strip();
    if (given == null || lasts.isEmpty()) {
      String remedy = given == null ? TYPE_IT_WHOLE : "Say how long it lasts, such as 10m.";
      tell(new StyledText.Lines().add(remedy, Tone.WARNING));
      return;
    }
    String text = isKey ? given : given.strip();
    try {
      send(
          switch (lasts) {
            case UNTIL_UNDONE -> ChangeRequest.set(key(), text);
            case ACROSS_RESTARTS -> ChangeRequest.persist(key(), text);
            default -> ChangeRequest.setFor(key(), text, ChangeRequest.durationOf(lasts));
          },
          true);
    } catch (IllegalArgumentException badDuration) {
      tell(
          Answers.of(
              new Outcome(
                  Outcome.Result.REFUSED, List.of(String.valueOf(badDuration.getMessage()))),
              ""));
    }
  }

  private String key() {
    return isKey ? name() : LoggersReport.keyOf(name());
  }

  private void send(ChangeRequest request, boolean overrides) {
    String sentFor = name();
    isWaiting = true;
    enableButtons();
    tell(Answers.waiting());
    refresher.send(
        request.with(reason.getText(), false, false),
        outcome -> {
          isWaiting = false;
          boolean isMade = outcome.result() == Outcome.Result.MADE && sentFor.equals(name());
          if (isMade) {
            value.settle();
            // It would otherwise be recorded for the next change too, whatever that is about.
            reason.setText("");
          }
          enableButtons();
          tell(Answers.of(outcome, overrides ? "Overridden: " : "Undone: "));
          tellsOfOverride = isMade && overrides;
        });
  }

  private void enableButtons() {
    List.of(name, value.component(), duration, reason)
        .forEach(field -> field.setEnabled(isAllowed));
    boolean canSend = isAllowed && !isWaiting && !name().isEmpty();
    apply.setEnabled(canSend);
    undo.setEnabled(canSend && isOverridden.test(name()));
  }

  /** Returns the key or logger that the form is about. */
  String name() {
    return name.getText().strip();
  }

  private static void addField(
      JPanel fields, String title, char mnemonic, JComponent field, int weight) {
    JLabel label = PlainText.label(title);
    label.setLabelFor(field);
    label.setDisplayedMnemonic(mnemonic);
    if (weight > 0) {
      // A long value would otherwise take the room of the other fields.
      field.setPreferredSize(new Dimension(40, field.getPreferredSize().height));
    }
    fields.add(label, cell(0, 6));
    fields.add(field, cell(weight, 12));
  }

  private static GridBagConstraints cell(int weight, int gapAfter) {
    GridBagConstraints cell = new GridBagConstraints();
    cell.weightx = weight;
    cell.fill = GridBagConstraints.BOTH;
    cell.insets = new Insets(0, 0, 0, gapAfter);
    return cell;
  }
}
