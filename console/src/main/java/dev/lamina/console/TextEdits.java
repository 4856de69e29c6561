package dev.lamina.console;

import javax.swing.event.DocumentEvent;
import javax.swing.event.DocumentListener;
import javax.swing.text.JTextComponent;

/** Tells of every edit of a text field, whether typed or pasted. */
record TextEdits(Runnable listener) implements DocumentListener {
  static void follow(JTextComponent field, Runnable listener) {
    field.getDocument().addDocumentListener(new TextEdits(listener));
  }

  @Override
  public void insertUpdate(DocumentEvent event) {
    listener.run();
  }

  @Override
  public void removeUpdate(DocumentEvent event) {
    listener.run();
  }

  @Override
  public void changedUpdate(DocumentEvent event) {}
}
