package dev.lamina.runtime.internal.scan;

/** The cheap test that every loaded class gets, before any bytecode library is involved. */
public final class ConstantPool {
  private static final String SETTING = "Ldev/lamina/Setting;";

  private ConstantPool() {}

  /** Says whether a class file may use {@code @Setting}. */
  public static boolean mentionsSetting(byte[] classFile) {
    return mentions(classFile, SETTING);
  }

  /** Says whether a class file may have a name or a descriptor that starts with some ASCII text. */
  public static boolean mentions(byte[] classFile, String start) {
    int count = ((classFile[8] & 0xff) << 8) | (classFile[9] & 0xff);
    int least = start.length();
    char first = start.charAt(0);
    int at = 10;
    for (int i = 1; i < count; i++) {
      switch (classFile[at]) {
        case 1 -> {
          int length = ((classFile[at + 1] & 0xff) << 8) | (classFile[at + 2] & 0xff);
          if (length >= least && classFile[at + 3] == first && isAt(classFile, at + 3, start)) {
            return true;
          }
          at += 3 + length;
        }
        case 7, 8, 16, 19, 20 -> at += 3;
        case 15 -> at += 4;
        case 3, 4, 9, 10, 11, 12, 17, 18 -> at += 5;
        case 5, 6 -> {
          at += 9;
          i++;
        }
        default -> {
          // A kind of constant from a later Java: the rest can't be walked, only searched.
          return search(classFile, at, start);
        }
      }
    }
    return false;
  }

  private static boolean search(byte[] classFile, int from, String text) {
    for (int at = from; at + text.length() <= classFile.length; at++) {
      if (isAt(classFile, at, text)) {
        return true;
      }
    }
    return false;
  }

  private static boolean isAt(byte[] classFile, int at, String text) {
    for (int i = 0; i < text.length(); i++) {
      if (classFile[at + i] != text.charAt(i)) {
        return false;
      }
    }
    return true;
  }
}
