package dev.thence.sparql.parse;

import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.PropertyPath;
import dev.thence.sparql.algebra.QuadTemplate;
import dev.thence.sparql.algebra.Step;
import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.algebra.TripleTemplate;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.algebra.Variables;
import dev.thence.term.Rdf12;
import dev.thence.term.codec.TermCodec;
import dev.thence.term.validation.TermValidation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.jspecify.annotations.Nullable;

/** Reads the triples of {@code CONSTRUCT} and the quads of an update. */
final class TemplateParser implements TriplesParser.Sink {
    /** What a template is for, and so what it may hold. */
    enum Use {
        CONSTRUCT,
        RULE,
        INSERT,
        INSERT_DATA,
        DELETE,
        DELETE_DATA
    }

    private final TermParser terms;
    private final Lexer in;
    private final Use use;
    private final Set<String> earlierLabels;
    private final Map<String, Term> labelled = new HashMap<>();
    private final List<QuadTemplate> quads = new ArrayList<>();
    private int blankNodes;
    private @Nullable Term graph;

    TemplateParser(TermParser terms, Use use) {
        this(terms, use, new HashSet<>());
    }

    /** The labels in the set may not be used again. This template's are added to it. */
    TemplateParser(TermParser terms, Use use, Set<String> earlierLabels) {
        this.terms = terms;
        this.in = terms.in;
        this.use = use;
        this.earlierLabels = earlierLabels;
    }

    List<QuadTemplate> parse() {
        block(use != Use.CONSTRUCT && use != Use.RULE);
        earlierLabels.addAll(labelled.keySet());
        return quads;
    }

    private void block(boolean graphs) {
        TriplesParser triples = new TriplesParser(terms, this);
        in.expect("{");
        for (boolean separated = true; !in.accept("}"); ) {
            if (graphs && in.accept("GRAPH")) {
                int start = in.start;
                Term name = terms.variableOrIri();
                check(name, start);
                graph = name;
                block(false);
                graph = null;
                in.accept(".");
                separated = true;
            } else if (separated && triples.atSubject()) {
                int start = in.start;
                if (use == Use.INSERT_DATA && in.is("<<(")) {
                    throw in.error(start, TermCodec.TRIPLE_AS_SUBJECT);
                }
                if (use == Use.INSERT_DATA && terms.atValue() && !in.isIri()) {
                    throw in.error(start, "found a literal, but expected an IRI or a blank node as the subject");
                }
                triples.sameSubject();
                separated = in.accept(".");
            } else {
                throw in.expected(separated ? "a triple or \"}\"" : "\".\", \";\", \",\" or \"}\"");
            }
        }
    }

    /** The pattern that a template stands for in {@code CONSTRUCT WHERE} and {@code DELETE WHERE}. */
    static Pattern asPattern(List<QuadTemplate> template, Variables variables) {
        Map<Term, Term> blanks = new HashMap<>();
        List<Step> steps = new ArrayList<>();
        for (QuadTemplate quad : template) {
            steps.add(new Step.Join(new Pattern.Triple(
                    place(quad.subject(), blanks, steps, variables),
                    quad.predicate(),
                    place(quad.object(), blanks, steps, variables),
                    quad.graph())));
        }
        return new Pattern.Sequence(steps);
    }

    /** A blank node becomes a variable. So does a triple term, with a further step for its parts. */
    private static Term place(Term term, Map<Term, Term> blanks, List<Step> steps, Variables variables) {
        if (term instanceof TripleTemplate triple) {
            Variable whole = variables.fresh();
            steps.add(new Step.Join(new Pattern.Triple(
                    place(triple.subject(), blanks, steps, variables),
                    triple.predicate(),
                    place(triple.object(), blanks, steps, variables),
                    whole,
                    true)));
            return whole;
        }
        return term instanceof Constant constant && constant.value().isBNode()
                ? blanks.computeIfAbsent(term, blank -> variables.fresh())
                : term;
    }

    @Override
    public Term tripleTerm(Term subject, Term predicate, Term object) {
        if (use == Use.INSERT_DATA && !(subject instanceof Constant node && Rdf12.isNode(node.value()))) {
            throw in.error(in.previousEnd, "the subject of a triple term must be an IRI or a blank node");
        }
        return new TripleTemplate(subject, predicate, object);
    }

    @Override
    public Term blankNode(@Nullable String label, int offset) {
        if (use == Use.DELETE || use == Use.DELETE_DATA) {
            throw in.error(
                    offset,
                    "found a blank node, which cannot be named for deletion. Match it with a variable, in DELETE WHERE"
                            + (in.is("{|") || in.is(">>")
                                    ? ". Here it is the reifier, which can be named after a tilde, as in ~ ?r"
                                    : ""));
        }
        if (label != null && earlierLabels.contains(label)) {
            throw in.error(offset, "the label _:" + label + " is used in an earlier INSERT DATA of this request");
        }
        return label == null ? newNode() : labelled.computeIfAbsent(label, unseen -> newNode());
    }

    private Term newNode() {
        return new Constant(SimpleValueFactory.getInstance().createBNode("t" + blankNodes++));
    }

    @Override
    public void triple(Term subject, Term predicate, Term object) {
        quads.add(new QuadTemplate(subject, predicate, object, graph));
    }

    @Override
    public void path(Term subject, PropertyPath path, Term object, int offset) {
        throw in.error(offset, "found a property path, but expected a single predicate. Paths belong in WHERE");
    }

    @Override
    public void check(Term term, int offset) {
        if (term instanceof Variable && (use == Use.INSERT_DATA || use == Use.DELETE_DATA)) {
            throw in.error(
                    offset,
                    "found the variable " + term + ", but expected an IRI or a literal, as DATA takes no variables");
        }
        String fault =
                term instanceof Constant constant && (use == Use.INSERT || use == Use.INSERT_DATA || use == Use.RULE)
                        ? TermValidation.fault(constant.value())
                        : null;
        if (fault != null) {
            throw in.error(offset, fault);
        }
    }
}
