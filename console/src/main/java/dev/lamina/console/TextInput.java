package dev.lamina.console;

import dev.lamina.runtime.internal.keys.Key;
import dev.lamina.runtime.internal.secrets.Credentials;
import dev.lamina.runtime.internal.secrets.SecretNames;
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
    reset(Key.ROOT, "");
  }

  @Override
  public JComponent component() {
    return field;
  }

  /** Starts over from a key's value in effect. What was typed for another key must not stay. */
  void reset(Key key, String current) {
    boolean isMasked = current.contains(Credentials.MASK);
    boolean isSecret = isMasked || (current.isEmpty() && SecretNames.isSecret(key.names(), null));
    // Sent back as the field holds it, a masked value or one of several lines would be another.
    isWithheld = isMasked || !PlainText.line(current).equals(current);
    offered = isWithheld ? "" : current;
    field.setEchoChar(isSecret ? bullet : 0);
    field.putClientProperty("JPasswordField.cutCopyAllowed", !isSecret);
    field.setText(offered);
    field.setCaretPosition(0);
  }

  /** Takes a new value in effect, unless the user has begun to edit. */
  void follow(Key key, String current) {
    if (typed().equals(offered) && (isWithheld || !current.equals(offered))) {
      reset(key, current);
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
