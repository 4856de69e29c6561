package dev.lamina.integrations.spring.code;

import java.util.List;

/**
 * The readers of a subject, sorted and distinct, with names such as {@code shop.Mailer#compose}. A
 * lambda goes by the method that it is written in.
 *
 * @param running those that will see a new value
 * @param startUp those that ran while the app started, and may have kept the old value
 */
public record Uses(List<String> running, List<String> startUp) {}
