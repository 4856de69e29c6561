package dev.lamina.integrations.spring.code;

/** A step, and the method that takes it. */
record Site(MethodCode method, Step step) {}
