package dev.thence.reason.rdfs;

import static dev.thence.term.Vocabulary.CLASS;
import static dev.thence.term.Vocabulary.DATATYPE;
import static dev.thence.term.Vocabulary.DOMAIN;
import static dev.thence.term.Vocabulary.LITERAL;
import static dev.thence.term.Vocabulary.MEMBER;
import static dev.thence.term.Vocabulary.MEMBERSHIP_PROPERTY;
import static dev.thence.term.Vocabulary.PROPERTY;
import static dev.thence.term.Vocabulary.RANGE;
import static dev.thence.term.Vocabulary.RESOURCE;
import static dev.thence.term.Vocabulary.SUB_CLASS_OF;
import static dev.thence.term.Vocabulary.SUB_PROPERTY_OF;
import static dev.thence.term.Vocabulary.TYPE;

import dev.thence.term.Ids;
import java.util.Arrays;

/**
 * The entailment rules of RDF 1.2 Semantics, over generalised triples. Each has one premise that is the fact at hand
 * and at most one more, which is an edge. The rule rdfs1 has no premise and is among the {@link Axioms}.
 */
public final class RdfsRules {
    /** Takes what a rule concludes. */
    @FunctionalInterface
    public interface Conclusions {
        void accept(RdfsRule rule, long s, long p, long o);
    }

    private final Schema schema;
    private final Conclusions out;
    // The last fact's predicate and its edges. The next fact mostly has the same.
    private long predicate = Ids.NONE;
    private long[] domains = {};
    private long[] ranges = {};
    private long[] supers = {};

    public RdfsRules(Schema schema, Conclusions out) {
        this.schema = schema;
        this.out = out;
    }

    /**
     * Whether a fact is an edge, unless it was reached by transitivity. Facts that would add nothing as a second
     * premise are not: otherwise deleting one instance would disturb every instance of its class.
     */
    public static boolean isEdge(long s, long p, long o) {
        if (p == SUB_PROPERTY_OF) {
            return s != o && !(o == MEMBER && Ids.isMembership(s));
        }
        return o != RESOURCE && (p == DOMAIN || p == RANGE || (p == SUB_CLASS_OF && s != o));
    }

    /** Draws every conclusion that is one step from a fact. */
    public void apply(long s, long p, long o) {
        rdfD2(p);
        if (p != predicate) {
            lookUp(p);
        }
        rdfs2(s);
        rdfs3(o);
        rdfs4(s, o);
        rdfs7(s, o);
        if (p == TYPE) {
            rdfs9(s, o);
            vocabularyClasses(s, o);
        } else if (p == SUB_PROPERTY_OF && s != o) {
            rdfs5(s, o);
        } else if (p == SUB_CLASS_OF && s != o) {
            rdfs11(s, o);
        }
        axiomsAbout(s);
        axiomsAbout(p);
        axiomsAbout(o);
        if (Ids.isTripleTerm(o)) {
            rdfs14(o);
        }
    }

    /** A triple term is a proposition. The triple in it is not asserted, but its terms count as mentioned. */
    private void rdfs14(long tripleTerm) {
        for (long term = tripleTerm; Ids.isTripleTerm(term); ) {
            long[] parts = schema.parts(term);
            out.accept(RdfsRule.RDFS14, term, TYPE, Ids.PROPOSITION);
            rdfD2(parts[1]);
            rdfs4(parts[0], parts[2]);
            term = parts[2];
        }
    }

    private void lookUp(long p) {
        predicate = p;
        domains = schema.objects(p, DOMAIN);
        ranges = schema.objects(p, RANGE);
        supers = superProperties(p);
    }

    /** {@code s p o} gives {@code p a rdf:Property}. */
    private void rdfD2(long p) {
        out.accept(RdfsRule.RDFD2, p, TYPE, PROPERTY);
    }

    /** {@code p domain c . s p o} gives {@code s a c}. */
    private void rdfs2(long s) {
        for (long c : domains) {
            out.accept(RdfsRule.RDFS2, s, TYPE, c);
        }
    }

    /** {@code p range c . s p o} gives {@code o a c}. */
    private void rdfs3(long o) {
        for (long c : ranges) {
            out.accept(RdfsRule.RDFS3, o, TYPE, c);
        }
    }

    /** {@code s p o} gives {@code s a Resource} and {@code o a Resource}. */
    private void rdfs4(long s, long o) {
        out.accept(RdfsRule.RDFS4A, s, TYPE, RESOURCE);
        out.accept(RdfsRule.RDFS4B, o, TYPE, RESOURCE);
    }

    /** {@code p subPropertyOf q . q subPropertyOf r} gives {@code p subPropertyOf r}. */
    private void rdfs5(long p, long q) {
        for (long r : superProperties(q)) {
            out.accept(RdfsRule.RDFS5, p, SUB_PROPERTY_OF, r);
        }
    }

    /** {@code p subPropertyOf q . s p o} gives {@code s q o}. */
    private void rdfs7(long s, long o) {
        for (long q : supers) {
            out.accept(RdfsRule.RDFS7, s, q, o);
        }
    }

    /** {@code c subClassOf d . s a c} gives {@code s a d}. */
    private void rdfs9(long s, long c) {
        for (long d : schema.objects(c, SUB_CLASS_OF)) {
            out.accept(RdfsRule.RDFS9, s, TYPE, d);
        }
    }

    /** {@code c subClassOf d . d subClassOf e} gives {@code c subClassOf e}. */
    private void rdfs11(long c, long d) {
        for (long e : schema.objects(d, SUB_CLASS_OF)) {
            out.accept(RdfsRule.RDFS11, c, SUB_CLASS_OF, e);
        }
    }

    /** The five rules whose one premise is {@code s a c}, for a class of the vocabulary. */
    private void vocabularyClasses(long s, long c) {
        if (c == PROPERTY) {
            out.accept(RdfsRule.RDFS6, s, SUB_PROPERTY_OF, s);
        } else if (c == CLASS) {
            out.accept(RdfsRule.RDFS8, s, SUB_CLASS_OF, RESOURCE);
            out.accept(RdfsRule.RDFS10, s, SUB_CLASS_OF, s);
        } else if (c == MEMBERSHIP_PROPERTY) {
            out.accept(RdfsRule.RDFS12, s, SUB_PROPERTY_OF, MEMBER);
        } else if (c == DATATYPE) {
            out.accept(RdfsRule.RDFS13, s, SUB_CLASS_OF, LITERAL);
        }
    }

    /**
     * There are infinitely many axioms about {@code rdf:_n}, so each holds only while its term is mentioned. The same goes
     * for those that RDF 1.2 adds, so that they change no answer about data that uses nothing of it.
     */
    private void axiomsAbout(long term) {
        if (term == Ids.REIFIES) {
            out.accept(RdfsRule.AXIOM, term, TYPE, PROPERTY);
            out.accept(RdfsRule.AXIOM, term, DOMAIN, RESOURCE);
            out.accept(RdfsRule.AXIOM, term, RANGE, Ids.PROPOSITION);
        } else if (term == Ids.PROPOSITION) {
            // It is the range of rdf:reifies.
            axiomsAbout(Ids.REIFIES);
        } else if (term == Ids.DIR_LANG_STRING) {
            out.accept(RdfsRule.AXIOM, term, TYPE, DATATYPE);
        } else if (Ids.isMembership(term)) {
            out.accept(RdfsRule.AXIOM, term, TYPE, PROPERTY);
            out.accept(RdfsRule.AXIOM, term, TYPE, MEMBERSHIP_PROPERTY);
            out.accept(RdfsRule.AXIOM, term, DOMAIN, RESOURCE);
            out.accept(RdfsRule.AXIOM, term, RANGE, RESOURCE);
        }
    }

    /** {@code rdf:_n subPropertyOf member} is built in, so that a new {@code rdf:_n} changes no edge. */
    private long[] superProperties(long p) {
        long[] stated = schema.objects(p, SUB_PROPERTY_OF);
        if (!Ids.isMembership(p)) {
            return stated;
        }
        long[] all = Arrays.copyOf(stated, stated.length + 1);
        all[stated.length] = MEMBER;
        return all;
    }
}
