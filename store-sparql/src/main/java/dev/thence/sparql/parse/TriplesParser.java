package dev.thence.sparql.parse;

import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.PropertyPath;
import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.parse.Lexer.Kind;
import dev.thence.term.Rdf12;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.jspecify.annotations.Nullable;

/** Reads triples that share a subject, with their lists, bracketed nodes and property paths. */
final class TriplesParser {
    /** Where the triples go, which also decides what they may hold. */
    interface Sink {
        /** Null asks for a new node. */
        Term blankNode(@Nullable String label, int offset);

        void triple(Term subject, Term predicate, Term object);

        /** What stands for a triple term that has variables or blank nodes in it, or that is not legal RDF. */
        Term tripleTerm(Term subject, Term predicate, Term object);

        /** A path that is more than one IRI. */
        void path(Term subject, PropertyPath path, Term object, int offset);

        /** Sees each variable, IRI and literal, and may refuse it. */
        default void check(Term term, int offset) {}
    }

    private static final Constant FIRST = new Constant(RDF.FIRST);
    private static final Constant REST = new Constant(RDF.REST);
    private static final Constant NIL = new Constant(RDF.NIL);

    private static final Constant REIFIES = new Constant(Rdf12.REIFIES);

    private final TermParser terms;
    private final Lexer in;
    private final Sink sink;

    TriplesParser(TermParser terms, Sink sink) {
        this.terms = terms;
        this.in = terms.in;
        this.sink = sink;
    }

    boolean atSubject() {
        return in.kind == Kind.VARIABLE
                || in.kind == Kind.BLANK_NODE
                || terms.atValue()
                || in.is("[")
                || in.is("(")
                || in.is("<<")
                || in.is("<<(");
    }

    void sameSubject() {
        boolean blank = in.accept("[");
        boolean list = !blank && in.accept("(");
        boolean standsAlone = blank ? !in.is("]") : list ? !in.is(")") : in.is("<<");
        Term subject = blank ? bracketedNode() : list ? collection() : node();
        if (!standsAlone || atVerb()) {
            properties(subject);
        }
    }

    private boolean atVerb() {
        return in.kind == Kind.VARIABLE || in.isIri() || in.is("a") || in.is("^") || in.is("!") || in.is("(");
    }

    private void properties(Term subject) {
        for (boolean more = true; more; ) {
            int start = in.start;
            Term predicate = in.kind == Kind.VARIABLE ? terms.variable() : null;
            PropertyPath path = predicate == null ? alternatives() : null;
            predicate = path instanceof PropertyPath.Link link ? new Constant(link.predicate()) : predicate;
            do {
                if (predicate != null) {
                    sink.check(predicate, start);
                    Term object = node();
                    sink.triple(subject, predicate, object);
                    annotations(subject, predicate, object);
                } else if (path != null) {
                    sink.path(subject, path, node(), start);
                    if (in.is("~") || in.is("{|")) {
                        throw in.error(
                                in.start,
                                "found an annotation after a property path, but only a single triple can have one");
                    }
                }
            } while (in.accept(","));
            more = false;
            while (in.accept(";")) {
                more = atVerb();
            }
        }
    }

    private void annotations(Term subject, Term predicate, Term object) {
        for (boolean named = in.accept("~"); named || in.is("{|"); named = in.accept("~")) {
            Term reifier = reifier(named);
            sink.triple(reifier, REIFIES, tripleTerm(subject, predicate, object));
            if (in.accept("{|")) {
                properties(reifier);
                in.expect("|}");
            }
        }
    }

    /** After a tilde it may have a name. */
    private Term reifier(boolean afterTilde) {
        return afterTilde && (in.kind == Kind.VARIABLE || in.kind == Kind.BLANK_NODE || in.isIri() || in.is("["))
                ? inner(0)
                : sink.blankNode(null, in.start);
    }

    /** What follows {@code <<}. It stands for its reifier. */
    private Term reifiedTriple() {
        Term term = tripleTerm(
                in.accept("<<") ? reifiedTriple() : inner(0), verb(), in.accept("<<") ? reifiedTriple() : inner(0));
        Term reifier = reifier(in.accept("~"));
        in.expect(">>");
        sink.triple(reifier, REIFIES, term);
        return reifier;
    }

    private Term verb() {
        int start = in.start;
        Term verb = terms.verb();
        sink.check(verb, start);
        return verb;
    }

    /** A term that states no triples of its own. It is inside some number of triple terms. */
    private Term inner(int around) {
        if (in.accept("<<(")) {
            terms.checkNesting(around);
            Term term = tripleTerm(inner(around + 1), verb(), inner(around + 1));
            in.expect(")>>");
            return term;
        }
        if (in.accept("[")) {
            in.expect("]");
            return sink.blankNode(null, in.previousEnd - 1);
        }
        if (in.is("(") || in.is("<<")) {
            throw in.expected("a variable, an IRI, a literal, a blank node or a triple term");
        }
        return node();
    }

    private Term tripleTerm(Term subject, Term predicate, Term object) {
        if (subject instanceof Constant s
                && s.value() instanceof IRI iri
                && predicate instanceof Constant p
                && object instanceof Constant o
                && !o.value().isBNode()) {
            terms.checkNesting(Rdf12.depth(o.value()));
            return new Constant(SimpleValueFactory.getInstance().createTriple(iri, (IRI) p.value(), o.value()));
        }
        return sink.tripleTerm(subject, predicate, object);
    }

    private Term node() {
        int start = in.start;
        if (in.kind == Kind.BLANK_NODE) {
            return sink.blankNode(in.take(), start);
        }
        if (in.accept("[")) {
            return bracketedNode();
        }
        if (in.accept("(")) {
            return collection();
        }
        if (in.accept("<<")) {
            return reifiedTriple();
        }
        if (in.is("<<(")) {
            return inner(0);
        }
        Term term = in.kind == Kind.VARIABLE
                ? terms.variable()
                : new Constant(terms.value("a variable, an IRI, a literal or a blank node"));
        sink.check(term, start);
        return term;
    }

    private Term bracketedNode() {
        Term node = sink.blankNode(null, in.previousEnd - 1);
        if (!in.is("]")) {
            properties(node);
        }
        in.expect("]");
        return node;
    }

    private Term collection() {
        Term head = in.is(")") ? NIL : sink.blankNode(null, in.previousEnd - 1);
        for (Term cell = head; !in.accept(")"); ) {
            sink.triple(cell, FIRST, node());
            Term next = in.is(")") ? NIL : sink.blankNode(null, in.start);
            sink.triple(cell, REST, next);
            cell = next;
        }
        return head;
    }

    private PropertyPath alternatives() {
        PropertyPath first = chain();
        if (!in.is("|")) {
            return first;
        }
        List<PropertyPath> choices = new ArrayList<>(List.of(first));
        while (in.accept("|")) {
            choices.add(chain());
        }
        return new PropertyPath.Alternatives(choices);
    }

    private PropertyPath chain() {
        PropertyPath first = element();
        if (!in.is("/")) {
            return first;
        }
        List<PropertyPath> steps = new ArrayList<>(List.of(first));
        while (in.accept("/")) {
            steps.add(element());
        }
        return new PropertyPath.Chain(steps);
    }

    private PropertyPath element() {
        boolean inverse = in.accept("^");
        PropertyPath path;
        if (in.accept("(")) {
            path = alternatives();
            in.expect(")");
        } else {
            path = in.accept("!") ? negated() : new PropertyPath.Link(predicate());
        }
        if (in.is("?") || in.is("*") || in.is("+")) {
            String modifier = in.take();
            path = new PropertyPath.Repeat(path, !modifier.equals("+"), !modifier.equals("?"));
        }
        return inverse ? new PropertyPath.Inverse(path) : path;
    }

    private PropertyPath negated() {
        List<IRI> forwards = new ArrayList<>();
        List<IRI> backwards = new ArrayList<>();
        boolean bracketed = in.accept("(");
        if (!bracketed || !in.is(")")) {
            do {
                (in.accept("^") ? backwards : forwards).add(predicate());
            } while (bracketed && in.accept("|"));
        }
        if (bracketed) {
            in.expect(")");
        }
        PropertyPath forward = new PropertyPath.Negated(forwards);
        PropertyPath backward = new PropertyPath.Inverse(new PropertyPath.Negated(backwards));
        return backwards.isEmpty()
                ? forward
                : forwards.isEmpty() ? backward : new PropertyPath.Alternatives(List.of(forward, backward));
    }

    private IRI predicate() {
        if (!in.isIri() && !in.is("a")) {
            throw in.expected("a predicate: an IRI, a variable or \"a\"");
        }
        return in.accept("a") ? RDF.TYPE : terms.iri();
    }
}
