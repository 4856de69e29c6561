package dev.lamina.integrations.spring.code;

/** An instruction, and the method that takes it. */
record Site(MethodCode method, Instruction instruction) {}
