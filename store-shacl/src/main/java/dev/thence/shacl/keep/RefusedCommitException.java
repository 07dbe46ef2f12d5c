package dev.thence.shacl.keep;

import dev.thence.InputException;
import dev.thence.io.write.TermFormatter;
import dev.thence.shacl.ReportSummary;
import dev.thence.shacl.ValidationResult;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** A commit would have broken a store's enforced shapes, and has changed nothing. */
public final class RefusedCommitException extends InputException {
    /** The search for results stops at this many. */
    static final int MAX_RESULTS = 1000;

    private static final long serialVersionUID = 1;
    private static final int EXAMPLES = 3;

    private final transient List<ValidationResult> results;
    private final transient Map<String, String> prefixes;

    RefusedCommitException(List<ValidationResult> results, Map<String, String> prefixes) {
        super(message(results, new TermFormatter(prefixes)));
        this.results = List.copyOf(results);
        this.prefixes = prefixes;
    }

    private static String message(List<ValidationResult> results, TermFormatter notation) {
        ReportSummary summary = new ReportSummary(results.iterator(), EXAMPLES);
        StringJoiner text = new StringJoiner("\n");
        text.add("the store's shapes refuse the commit, and nothing was changed. It would add "
                + (results.size() < MAX_RESULTS ? "" : "at least ") + summary.totals(notation) + ":\n");
        summary.write(notation, text::add, example -> {});
        return text.toString().strip();
    }

    /** The results that the commit would have added. */
    public List<ValidationResult> results() {
        return results;
    }

    public Map<String, String> prefixes() {
        return prefixes;
    }
}
