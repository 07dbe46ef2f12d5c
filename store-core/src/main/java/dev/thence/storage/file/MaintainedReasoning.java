package dev.thence.storage.file;

/**
 * What every commit keeps up to date besides the RDFS closure.
 *
 * @param owl whether OWL 2 RL is maintained
 * @param rules the text of the store's own rules, which is empty if it has none
 */
public record MaintainedReasoning(boolean owl, String rules) {
    public static final MaintainedReasoning RDFS = new MaintainedReasoning(false, "");
}
