package dev.lamina.console;

import dev.lamina.console.state.Change;
import java.awt.BorderLayout;
import java.awt.Dimension;
import java.awt.Font;
import java.awt.GridBagConstraints;
import java.awt.GridBagLayout;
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

/** Overrides a key or a level, undoes that, and shows the agent's answer right below. */
final class ChangeForm {
  private static final String UNTIL_UNDONE = "until undone";
  private static final String ACROSS_RESTARTS = "across restarts";

  private final Change.Target target;
  private final Refresher refresher;
  private final ValueInput value;
  private final JPanel panel = new JPanel(new BorderLayout(0, 6));
  private final JPanel fields = new JPanel(new GridBagLayout());
  private final JTextField name = new JTextField();
  private final JComboBox<String> duration =
      new JComboBox<>(new String[] {"1m", "10m", "1h", "8h", UNTIL_UNDONE, ACROSS_RESTARTS});
  private final JButton apply = new JButton("Apply");
  private final JButton undo = new JButton("Undo");
  private final StyledText answer = new StyledText("Answer");
  private final StyledText.Lines hint;
  private Predicate<String> isOverridden = any -> false;
  private boolean isAllowed;
  private boolean isWaiting;

  ChangeForm(Change.Target target, ValueInput value, Refresher refresher) {
    this.target = target;
    this.value = value;
    this.refresher = refresher;
    boolean isKey = target == Change.Target.KEY;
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
    addField(isKey ? "Key" : "Logger", 'E', name, 3);
    addField(isKey ? "Value" : "Level", 'V', value.component(), isKey ? 2 : 0);
    addField("Lasts", 'L', duration, 0);
    fields.add(apply, cell(0, 6));
    fields.add(undo, cell(0, 0));
    answer.component().setPreferredSize(new Dimension(0, answer.heightOf(3)));
    answer.blendIn();
    answer.show(hint);
    panel.setBorder(BorderFactory.createEmptyBorder(6, 6, 6, 6));
    panel.add(fields, BorderLayout.NORTH);
    panel.add(answer.component(), BorderLayout.CENTER);

    apply.setMnemonic('A');
    undo.setMnemonic('U');
    TextEdits.follow(name, this::enableButtons);
    apply.addActionListener(event -> apply());
    undo.addActionListener(event -> send(target.undo(name()), "Undone: "));
    if (value.component() instanceof JTextField field) {
      field.addActionListener(event -> apply.doClick(0));
    }
    enableButtons();
  }

  JPanel component() {
    return panel;
  }

  /** Fills the form with what the user has chosen in the table. */
  void choose(String chosen, String current) {
    name.setText(chosen);
    name.setCaretPosition(0);
    value.reset(current);
    answer.show(hint);
  }

  /** Takes the value that the named key has after a refresh. */
  void follow(String current) {
    value.follow(current);
  }

  void allow(boolean isAllowed, Predicate<String> isOverridden) {
    this.isAllowed = isAllowed;
    this.isOverridden = isOverridden;
    enableButtons();
  }

  private void apply() {
    String given = value.value();
    String lasts = String.valueOf(duration.getEditor().getItem()).strip();
    if (given == null) {
      answer.show(
          new StyledText.Lines()
              .add("Type the whole new value. The old one can't be edited here.", Tone.WARNING));
      return;
    }
    send(
        switch (lasts) {
          case UNTIL_UNDONE -> target.set(name(), given);
          case ACROSS_RESTARTS -> target.persist(name(), given);
          default -> target.setFor(name(), given, lasts);
        },
        "Overridden: ");
  }

  private void send(Change change, String wordIfMade) {
    isWaiting = true;
    enableButtons();
    answer.show(new StyledText.Lines().add("Waiting for the JVM...", Tone.QUIET));
    refresher.send(
        change,
        outcome -> {
          isWaiting = false;
          if (outcome.result() == Change.Result.MADE) {
            value.settle();
          }
          enableButtons();
          answer.show(describe(outcome, wordIfMade));
        });
  }

  private static StyledText.Lines describe(Change.Outcome outcome, String wordIfMade) {
    StyledText.Lines text = new StyledText.Lines();
    switch (outcome.result()) {
      case MADE -> text.bold(wordIfMade, Tone.PLAIN);
      case REFUSED -> text.bold("Refused: ", Tone.BAD);
      case UNKNOWN -> text.bold("Not known whether it was changed: ", Tone.BAD);
    }
    List<String> lines = outcome.lines();
    for (int i = 0; i < lines.size(); i++) {
      Tone ofAnswer = i == 0 ? Tone.PLAIN : Tone.ofVerdict(lines.get(i));
      (i == 0 ? text : text.line())
          .add(lines.get(i), outcome.result() == Change.Result.MADE ? ofAnswer : Tone.BAD);
    }
    return text;
  }

  private void enableButtons() {
    List.of(name, value.component(), duration).forEach(field -> field.setEnabled(isAllowed));
    boolean canSend = isAllowed && !isWaiting && !name().isEmpty();
    apply.setEnabled(canSend);
    undo.setEnabled(canSend && isOverridden.test(name()));
  }

  /** Returns the key or logger that the form is about. */
  String name() {
    return name.getText().strip();
  }

  private void addField(String title, char mnemonic, JComponent field, int weight) {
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
