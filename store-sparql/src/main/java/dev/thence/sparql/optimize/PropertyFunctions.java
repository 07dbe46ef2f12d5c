package dev.thence.sparql.optimize;

import dev.thence.InputException;
import dev.thence.sparql.algebra.Builtin;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.PropertyPath;
import dev.thence.sparql.algebra.Step;
import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.algebra.Variables;
import dev.thence.sparql.data.QueryDataset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.eclipse.rdf4j.model.vocabulary.SESAME;

/**
 * Other stores compute the matches of some predicates, which are called property functions. This pass writes those that
 * are supported as plain patterns, and refuses the others by name, since as stored predicates they would quietly match
 * nothing. A predicate that the store has triples of is no function.
 */
public final class PropertyFunctions extends SequencePass {
    private static final String SESAME = "http://www.openrdf.org/schema/sesame#";
    private static final String TEXT_QUERY = "http://jena.apache.org/text#query";
    private static final Set<String> LIST_MEMBER =
            Set.of("http://jena.apache.org/ARQ/list#member", "http://jena.hpl.hp.com/ARQ/list#member");
    private static final PropertyPath TO_MEMBER = new PropertyPath.Chain(List.of(
            new PropertyPath.Repeat(new PropertyPath.Link(RDF.REST), true, true), new PropertyPath.Link(RDF.FIRST)));

    /**
     * Each of RDF4J's direct relations, with the relation that it is a part of and the hierarchy in which nothing lies
     * between.
     */
    private static final Map<String, List<IRI>> DIRECT = Map.of(
            SESAME + "directSubClassOf", List.of(RDFS.SUBCLASSOF, RDFS.SUBCLASSOF),
            SESAME + "directSubPropertyOf", List.of(RDFS.SUBPROPERTYOF, RDFS.SUBPROPERTYOF),
            SESAME + "directType", List.of(RDF.TYPE, RDFS.SUBCLASSOF));

    /**
     * How the names of the functions start in Jena, RDF4J, GraphDB, Virtuoso, Blazegraph, Stardog, AllegroGraph, QLever
     * and SPIN.
     */
    private static final String[] NAMESPACES = {
        "http://jena.apache.org/text#",
        "http://jena.apache.org/spatial#",
        "http://jena.apache.org/ARQ/",
        "http://jena.hpl.hp.com/ARQ/",
        "java:",
        SESAME + "direct",
        "http://www.ontotext.com/owlim/",
        "http://www.ontotext.com/connectors/",
        "http://www.ontotext.com/fts",
        "http://www.ontotext.com/graphdb/",
        "http://www.ontotext.com/plugins/",
        "http://www.ontotext.com/path#",
        "bif:",
        "sql:",
        "http://www.openlinksw.com/schemas/bif#",
        "http://www.bigdata.com/rdf/search#",
        "http://www.bigdata.com/rdf/fts#",
        "http://www.bigdata.com/rdf/geospatial#",
        "http://www.bigdata.com/queryHints#",
        "tag:stardog:api:",
        "http://franz.com/ns/allegrograph/",
        "http://qlever.cs.uni-freiburg.de/builtin-functions/",
        "http://spinrdf.org/spif#"
    };

    /** A bit for the {@link #signature} of each namespace, by which most predicates are told apart from all of them at once. */
    private static final long SIGNATURES =
            Stream.of(NAMESPACES).mapToLong(PropertyFunctions::signature).reduce(0, (a, b) -> a | b);

    private final Variables variables;
    private final QueryDataset dataset;

    PropertyFunctions(Variables variables, QueryDataset dataset) {
        this.variables = variables;
        this.dataset = dataset;
    }

    /** Whether a predicate is a function in some store. */
    public static boolean isNamedBy(Term predicate) {
        String name = predicate instanceof Constant constant ? constant.value().stringValue() : "";
        return (SIGNATURES & signature(name)) != 0 && Stream.of(NAMESPACES).anyMatch(name::startsWith);
    }

    /** One bit, chosen by the start of the host in an HTTP IRI, and otherwise by the first character. */
    private static long signature(String name) {
        return 1L
                << (name.length() > 11 && name.charAt(0) == 'h'
                        ? 31 * name.charAt(7) + 7 * name.charAt(8) + name.charAt(11)
                        : name.isEmpty() ? 0 : name.charAt(0));
    }

    /** The name of the function that a predicate calls, or "". */
    private String function(Term predicate) {
        return isNamedBy(predicate) && !dataset.hasPredicate(((Constant) predicate).value())
                ? ((Constant) predicate).value().stringValue()
                : "";
    }

    @Override
    public Pattern pattern(Pattern pattern) {
        if (pattern instanceof Pattern.Triple triple) {
            return triple.inTerm() || function(triple.predicate()).isEmpty()
                    ? triple
                    : new Pattern.Sequence(steps(List.of(new Step.Join(triple))));
        }
        return pattern instanceof Pattern.Path path
                ? new Pattern.Path(path.subject(), path.path().withLinks(this::inPath), path.object(), path.graph())
                : super.pattern(pattern);
    }

    private PropertyPath inPath(PropertyPath.Link link) {
        String name = function(new Constant(link.predicate()));
        if (!name.isEmpty() && !LIST_MEMBER.contains(name)) {
            throw new InputException("the property function <" + name + "> cannot be in a path with *, + or ?");
        }
        return name.isEmpty() ? link : TO_MEMBER;
    }

    /** A triple of a sequence is left to {@link #steps}, which sees its neighbours. */
    @Override
    protected Step step(Step step) {
        return FindTextSearches.tripleOf(step) != null ? step : super.step(step);
    }

    @Override
    List<Step> steps(List<Step> written) {
        List<Step> steps = written;
        for (Step step : written) {
            Pattern.Triple call = FindTextSearches.tripleOf(step);
            String name = call == null ? "" : function(call.predicate());
            if (call != null && !name.isEmpty()) {
                steps = new ArrayList<>(steps);
                Pattern meaning = meaning(name, call, steps);
                steps.set(steps.indexOf(step), new Step.Join(meaning));
            }
        }
        return steps;
    }

    private Pattern meaning(String name, Pattern.Triple call, List<Step> steps) {
        if (name.equals(TEXT_QUERY)) {
            return new JenaTextQuery(call, steps, variables).pattern();
        }
        if (LIST_MEMBER.contains(name)) {
            return members(call, steps);
        }
        List<IRI> direct = DIRECT.get(name);
        if (direct == null) {
            throw new InputException("<" + name + "> is another store's property function, which Thence does not have. "
                    + "For text search use search:matches or text:query");
        }
        return direct(call, new Constant(direct.get(0)), new Constant(direct.get(1)));
    }

    /** If no other step says which list is meant, each whole list is, and not its tails too. */
    private Pattern members(Pattern.Triple call, List<Step> steps) {
        Pattern members = new ExpandPaths(variables)
                .pattern(new Pattern.Path(call.subject(), TO_MEMBER, call.object(), call.graph()));
        boolean open = steps.stream()
                        .filter(step -> step.mentioned().contains(call.subject()))
                        .count()
                == 1;
        return open
                ? members.then(List.of(none(
                        new Pattern.Triple(variables.fresh(), new Constant(RDF.REST), call.subject(), call.graph()))))
                : members;
    }

    private Pattern direct(Pattern.Triple call, Constant relation, Constant hierarchy) {
        Term low = call.subject();
        Term high = call.object();
        Variable middle = variables.fresh();
        List<Step> between = new ArrayList<>(List.of(
                new Step.Join(new Pattern.Triple(low, relation, middle, call.graph())),
                new Step.Join(new Pattern.Triple(middle, hierarchy, high, call.graph())),
                different(middle, high)));
        List<Step> tests = new ArrayList<>();
        if (relation.equals(hierarchy)) {
            between.add(different(middle, low));
            tests.add(different(low, high));
        }
        tests.add(none(new Pattern.Sequence(between)));
        return new Pattern.Triple(low, relation, high, call.graph()).then(tests);
    }

    private static Step different(Term a, Term b) {
        return new Step.Filter(new Expression.Call(Builtin.NOT, new Expression.Call(Builtin.SAMETERM, a, b)));
    }

    private static Step none(Pattern pattern) {
        return new Step.Filter(new Expression.Call(Builtin.NOT, new Expression.Exists(pattern)));
    }
}
