package dev.thence.sail;

import dev.thence.shacl.ReportGraph;
import dev.thence.shacl.ValidationResult;
import dev.thence.shacl.keep.RefusedCommitException;
import java.util.List;
import org.eclipse.rdf4j.common.exception.ValidationException;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.impl.LinkedHashModel;
import org.eclipse.rdf4j.sail.SailException;

/** The store's shapes have refused a commit. A repository gives it as the cause of a {@code RepositoryException}. Roll back. */
public final class ShapeViolationException extends SailException implements ValidationException {
    private static final long serialVersionUID = 1;

    private final transient List<ValidationResult> results;

    ShapeViolationException(RefusedCommitException refusal) {
        super(refusal.getMessage(), refusal);
        this.results = refusal.results();
    }

    /** The results that the commit would have added, up to 1,000 of them. */
    public List<ValidationResult> results() {
        return results;
    }

    @Override
    public Model validationReportAsModel() {
        Model report = new LinkedHashModel();
        ReportGraph.of(results.iterator(), null).forEachRemaining(report::add);
        return report;
    }
}
