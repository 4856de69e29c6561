package dev.lamina.agent;

import java.lang.reflect.AccessibleObject;

/** The one class in a loader of {@link JdkMembers}. The JDK goes by who calls it for access. */
public final class MemberOpener {
  private MemberOpener() {}

  public static void open(AccessibleObject member) {
    member.setAccessible(true);
  }
}
