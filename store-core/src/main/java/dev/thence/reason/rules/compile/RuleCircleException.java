package dev.thence.reason.rules.compile;

import dev.thence.InputException;

/** What a rule concludes can lead back to it in a way that leaves the rules without one meaning. */
public final class RuleCircleException extends InputException {
    private static final long serialVersionUID = 1;

    /** The rule's name. */
    public final String rule;

    RuleCircleException(String rule, String message) {
        super(message);
        this.rule = rule;
    }
}
