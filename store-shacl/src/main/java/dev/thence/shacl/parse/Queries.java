package dev.thence.shacl.parse;

import dev.thence.shacl.model.ShapesGraph;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Patterns;
import dev.thence.sparql.algebra.PropertyPath;
import dev.thence.sparql.algebra.Query;
import dev.thence.sparql.parse.Prefixes;
import dev.thence.sparql.parse.QueryParser;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.eclipse.rdf4j.model.vocabulary.SHACL;
import org.eclipse.rdf4j.query.MalformedQueryException;

/** Reads the queries of a shapes graph, with the prefixes that it declares for them. */
public final class Queries {
    private static final PropertyPath TO_DECLARATIONS = new PropertyPath.Chain(List.of(
            new PropertyPath.Link(SHACL.PREFIXES),
            new PropertyPath.Repeat(new PropertyPath.Link(OWL.IMPORTS), true, true),
            new PropertyPath.Link(SHACL.DECLARE)));

    private Queries() {}

    /** The prefixes that a query's node names. Published shapes often name none, so those of the whole graph stand behind them. */
    public static Map<String, String> prefixes(Description holder) {
        ShapesGraph graph = holder.graph();
        Map<String, String> all = new HashMap<>(graph.prefixes());
        for (Statement prefix : graph.with(SHACL.PREFIX_PROP)) {
            graph.objects(prefix.getSubject(), SHACL.NAMESPACE_PROP)
                    .forEach(name -> all.putIfAbsent(prefix.getObject().stringValue(), name.stringValue()));
        }
        Map<String, String> own = new HashMap<>();
        for (Value node : graph.follow(holder.node(), TO_DECLARATIONS, true)) {
            String prefix = holder.part(node).string(SHACL.PREFIX_PROP);
            String namespace = holder.part(node).one(SHACL.NAMESPACE_PROP).stringValue();
            if (!own.computeIfAbsent(prefix, key -> namespace).equals(namespace)) {
                throw holder.fault("the prefix " + prefix + ": is declared for two namespaces");
            }
        }
        all.putAll(own);
        return all;
    }

    /** The property is {@code sh:select}, {@code sh:ask} or {@code sh:construct}. */
    public static Query parse(Description holder, IRI property) {
        Query query;
        try {
            query = QueryParser.parse(holder.string(property), null, Prefixes.usable(prefixes(holder)));
        } catch (MalformedQueryException e) {
            throw holder.fault("its query cannot be read: " + e.getMessage());
        }
        if (!query.form().name().equalsIgnoreCase(property.getLocalName())) {
            throw holder.fault(holder.notation().brief(property) + " has a query of the form " + query.form());
        }
        if (query.dataset() != null || Patterns.anyPart(query.pattern(), Pattern.Service.class::isInstance)) {
            throw holder.fault("its query has FROM or SERVICE, but may read only the data graph");
        }
        return query;
    }
}
