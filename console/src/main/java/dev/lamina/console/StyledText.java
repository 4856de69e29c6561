package dev.lamina.console;

import java.awt.Font;
import java.awt.Insets;
import java.util.ArrayList;
import java.util.List;
import javax.swing.JScrollPane;
import javax.swing.JTextPane;
import javax.swing.text.BadLocationException;
import javax.swing.text.DefaultCaret;
import javax.swing.text.DefaultStyledDocument;
import javax.swing.text.SimpleAttributeSet;
import javax.swing.text.StyleConstants;

/** Lines of colored text that can be scrolled and copied. */
final class StyledText {
  private record Piece(String text, Tone tone, boolean isBold) {}

  /** The text, as it is put together. */
  static final class Lines {
    private final List<Piece> pieces = new ArrayList<>();

    /** Starts a line. */
    Lines line() {
      if (!pieces.isEmpty()) {
        pieces.add(new Piece("\n", Tone.PLAIN, false));
      }
      return this;
    }

    Lines add(String text, Tone tone) {
      pieces.add(new Piece(PlainText.line(text), tone, false));
      return this;
    }

    Lines bold(String text, Tone tone) {
      pieces.add(new Piece(PlainText.line(text), tone, true));
      return this;
    }
  }

  private final JTextPane pane = new JTextPane();
  private final JScrollPane scroller = new JScrollPane(pane);
  private List<Piece> shown = List.of();

  /** Takes the name by which a screen reader knows it. */
  StyledText(String name) {
    pane.getAccessibleContext().setAccessibleName(name);
    pane.setEditable(false);
    pane.setMargin(new Insets(4, 6, 4, 6));
    pane.setBackground(Tone.PLAIN.background());
    pane.setFont(new Font(Font.MONOSPACED, Font.PLAIN, pane.getFont().getSize()));
    // The view would otherwise follow the caret with each refresh.
    ((DefaultCaret) pane.getCaret()).setUpdatePolicy(DefaultCaret.NEVER_UPDATE);
  }

  JScrollPane component() {
    return scroller;
  }

  /** Takes the frame and the paper away, so that the text is not mistaken for an input. */
  void blendIn() {
    scroller.setBorder(null);
    scroller.setOpaque(false);
    scroller.getViewport().setOpaque(false);
    pane.setOpaque(false);
    pane.setMargin(new Insets(2, 0, 2, 0));
  }

  /** Returns the height in pixels that so many lines need. */
  int heightOf(int lines) {
    return lines * pane.getFontMetrics(pane.getFont()).getHeight() + 14;
  }

  /** Replaces the text. The same text again leaves the user's selection alone. */
  void show(Lines lines) {
    if (lines.pieces.equals(shown)) {
      return;
    }
    shown = List.copyOf(lines.pieces);
    DefaultStyledDocument document = new DefaultStyledDocument();
    for (Piece piece : shown) {
      SimpleAttributeSet style = new SimpleAttributeSet();
      StyleConstants.setFontFamily(style, Font.MONOSPACED);
      StyleConstants.setForeground(style, piece.tone().foreground());
      StyleConstants.setBold(style, piece.isBold());
      try {
        document.insertString(document.getLength(), piece.text(), style);
      } catch (BadLocationException e) {
        throw new IllegalStateException(e);
      }
    }
    pane.setDocument(document);
  }
}
