package dev.thence.semantics;

import java.util.List;
import java.util.Map;
import org.eclipse.rdf4j.model.BNode;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;

/**
 * Whether one graph entails another.
 *
 * @param clashes why the premise is inconsistent, in which case it entails everything; else empty
 * @param mapping on yes, what each blank node of the conclusion can stand for
 * @param unmatched on no, the parts of the conclusion that find no match
 */
public record Verdict(List<Finding> clashes, Map<BNode, Value> mapping, List<List<Statement>> unmatched) {
    public boolean entailed() {
        return unmatched.isEmpty();
    }
}
