package dev.thence.sparql.algebra;

import java.util.List;

/**
 * What a {@code SERVICE} clause asks of another server. It is sent as it was written.
 *
 * @param prologue the declarations that the text needs
 * @param text the group, with its braces
 * @param variables those that the answer may bind
 * @param certain those that every solution binds, so that the request may be narrowed to some values of them
 */
public record RemotePattern(String prologue, String text, List<Variable> variables, VarSet certain) {}
