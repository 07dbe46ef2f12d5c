package dev.thence.reason.rules.model;

import java.util.List;

/** Reads users' rules. Their expressions are SPARQL's, so the module that has SPARQL provides this as a service. */
public interface RuleLanguage {
    /** Throws an {@link dev.thence.InputException} that names the line and the cause. */
    List<Rule> parse(String text);
}
