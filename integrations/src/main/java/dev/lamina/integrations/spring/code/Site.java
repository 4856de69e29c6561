package dev.lamina.integrations.spring.code;

/** An instruction, and the method that it stands in. */
record Site(MethodCode method, Instruction instruction) {}
