package dev.lamina.integrations.microprofile;

import java.util.List;
import java.util.Set;

/**
 * What one config gives the app for a name.
 *
 * @param text with the profile and the expressions applied, or as written if they can't be
 * @param isSecret whether it is secret for a reason that the names of keys don't tell
 * @param builtFrom the names that its expressions and variables have
 */
record AppValue(
    String name,
    String text,
    boolean isSecret,
    Set<String> builtFrom,
    WrittenValue winner,
    List<WrittenValue> shadowed) {}
