package dev.lamina.integrations.microprofile;

/**
 * What one source has for a name, with its expressions as written.
 *
 * @param level its place among the config's values for this name; a higher one shadows a lower
 * @param line 0 if it is not known
 * @param variable the variable that it comes from, whose name may tell a secret; or empty text
 */
record WrittenValue(
    String text,
    SourceKind kind,
    int level,
    String origin,
    int line,
    boolean isSecret,
    String variable) {}
