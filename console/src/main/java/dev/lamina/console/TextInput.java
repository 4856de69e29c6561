package dev.lamina.console;

import dev.lamina.runtime.internal.text.Credentials;
import javax.swing.JComponent;
import javax.swing.JPasswordField;
import org.jspecify.annotations.Nullable;

/** Takes a key's value, and hides what is typed over a secret. */
final class TextInput implements ValueInput {
  private final JPasswordField field = new JPasswordField();
  private final char bullet = field.getEchoChar();
  private String offered = "";
  private boolean isWithheld;

  TextInput() {
    reset("");
  }

  @Override
  public JComponent component() {
    return field;
  }

  @Override
  public void reset(String current) {
    boolean isSecret = current.contains(Credentials.MASK);
    // Sent back as the field holds it, a masked value or one of several lines would be another.
    isWithheld = isSecret || !PlainText.line(current).equals(current);
    offered = isWithheld ? "" : current;
    field.setEchoChar(isSecret ? bullet : 0);
    field.putClientProperty("JPasswordField.cutCopyAllowed", !isSecret);
    field.setText(offered);
    field.setCaretPosition(0);
  }

  @Override
  public void follow(String current) {
    if (typed().equals(offered) && !current.equals(offered)) {
      reset(current);
    }
  }

  @Override
  public void settle() {
    offered = typed();
  }

  @Override
  public @Nullable String value() {
    return isWithheld && typed().isEmpty() ? null : typed();
  }

  private String typed() {
    return new String(field.getPassword());
  }
}
