package dev.thence.reason.rules.eval;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Preconditions;
import dev.thence.quad.Hidden;
import dev.thence.reason.rdfs.Triple;
import dev.thence.reason.rules.facts.Representatives;
import dev.thence.reason.rules.join.RuleJoin;
import dev.thence.reason.rules.model.Derivation;
import dev.thence.reason.rules.model.Rule;
import dev.thence.reason.rules.model.RuleTerms;
import dev.thence.term.Vocabulary;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.eclipse.rdf4j.model.vocabulary.OWL;

/**
 * Words the steps that rest on groups of equal names or of like restrictions as the standard's rules have them. It also proves the
 * facts that are not stored for a member of a group, from those of its representative.
 */
final class GroupProofs {

    private final RuleJoin join;
    private final Representatives groups;
    private final RuleTerms terms;
    private final Function<Triple, Application> applications;

    /** @param applications gives the application that supports a stored fact */
    GroupProofs(RuleJoin join, RuleTerms terms, Function<Triple, Application> applications) {
        this.join = join;
        this.groups = join.representatives();
        this.terms = terms;
        this.applications = applications;
    }

    /** An application's premises, with the hidden ones as the triples that they stand for. */
    Derivation shown(Application application) {
        Rule rule = application.compiledRule.rule;
        Derivation raw = application.derivation(join);
        if (rule.is(Rule.Trait.USERS)) {
            return raw;
        }
        List<Triple> premises = new ArrayList<>();
        for (Triple premise : raw.premises()) {
            premises.add(shown(premise, application));
        }
        if (rule.is(Rule.Trait.RESTATES) && premises.get(0).p() == Hidden.ALIKE) {
            return ofUnstored(premises.get(0));
        }
        return rule.is(Rule.Trait.REPLACES)
                ? replacing(rule.name, premises.get(0), premises.get(1))
                : new Derivation(rule.name, premises, raw.absent());
    }

    /** A rule that passes facts within a group has the variables {@code ?from} and {@code ?to}. */
    private Triple shown(Triple premise, Application application) {
        long p = premise.p();
        Rule rule = application.compiledRule.rule;
        if (p == Hidden.ON) {
            return new Triple(premise.s(), terms.id(OWL.ONPROPERTY), premise.o());
        }
        if (Hidden.isEdge(p)) {
            return rule.is(Rule.Trait.REPLACES)
                    ? equality(application.valueOf("from"), application.valueOf("to"))
                    : plain(premise);
        }
        if (p == Hidden.LIKE || p == Hidden.MEMBERS_FOR || p == Hidden.SUBCLASSES_FOR) {
            return new Triple(application.valueOf("from"), Hidden.ALIKE, application.valueOf("to"));
        }
        // The link that leads to an edge may be stored the other way round.
        boolean mirrored =
                rule.is(Rule.Trait.SUPPORTS) && rule.name.equals("eq-trans") && premise.s() != application.valueOf("x");
        return mirrored ? new Triple(premise.o(), Hidden.MIRRORED_FACT, premise.s()) : premise;
    }

    /** The stored {@code owl:sameAs} fact in place of an edge that only restates it. */
    private Triple plain(Triple edge) {
        return applications.apply(edge).compiledRule.rule.is(Rule.Trait.RESTATES)
                ? new Triple(edge.s(), terms.id(OWL.SAMEAS), edge.o())
                : edge;
    }

    /** That a name is the same as its parent, or as its child. */
    private Triple equality(long from, long to) {
        Triple up = groups.edge(from);
        if (up != null && up.o() == to) {
            return plain(up);
        }
        boolean stored = applications
                .apply(requireNonNull(groups.edge(to)))
                .compiledRule
                .rule
                .name
                .equals("eq-sym");
        return new Triple(from, stored ? terms.id(OWL.SAMEAS) : Hidden.MIRRORED_EDGE, to);
    }

    /** To replace the object of an equality is what the standard calls transitivity. */
    private Derivation replacing(String rule, Triple equality, Triple fact) {
        return rule.equals("eq-rep-o") && fact.p() == terms.id(OWL.SAMEAS)
                ? new Derivation("eq-trans", fact, equality)
                : new Derivation(rule, equality, fact);
    }

    /** For a fact that holds, and is not stored. */
    Derivation ofUnstored(Triple fact) {
        long s = fact.s();
        long p = fact.p();
        long o = fact.o();
        if (p == Hidden.MIRRORED_FACT || p == Hidden.MIRRORED_EDGE) {
            return new Derivation(
                    "eq-sym",
                    p == Hidden.MIRRORED_FACT
                            ? new Triple(o, terms.id(OWL.SAMEAS), s)
                            : plain(requireNonNull(groups.edge(o))));
        }
        if (p == Hidden.ALIKE) {
            return ofLikeness(s, o);
        }
        Triple edge = groups.edge(p);
        if (edge != null) {
            return replacing("eq-rep-p", equality(edge.o(), p), new Triple(s, edge.o(), o));
        }
        edge = groups.edge(o);
        if (edge != null) {
            return replacing("eq-rep-o", equality(edge.o(), o), new Triple(s, p, edge.o()));
        }
        edge = groups.edge(s);
        return edge != null
                ? replacing("eq-rep-s", equality(edge.o(), s), new Triple(edge.o(), p, o))
                : ofRestriction(s, p, o);
    }

    private Derivation ofRestriction(long s, long p, long o) {
        if (!Vocabulary.hasClassForObject(p)) {
            return new Derivation(
                    "scm-eqc2", new Triple(s, Vocabulary.SUB_CLASS_OF, o), new Triple(o, Vocabulary.SUB_CLASS_OF, s));
        }
        long representative = groups.restriction(o);
        Preconditions.checkState(representative != o, "a triple that holds has no derivation");
        Triple stored = new Triple(s, p, representative);
        Triple likeness = new Triple(representative, Hidden.ALIKE, o);
        if (p == Vocabulary.SUB_CLASS_OF && groups.restriction(s) == representative) {
            return s == o
                    ? new Derivation("scm-sco", new Triple(s, Hidden.ALIKE, representative), likeness)
                    : ofLikeness(s, o);
        }
        return p == Vocabulary.TYPE
                ? new Derivation("cax-sco", likeness, stored)
                : new Derivation(
                        p == Vocabulary.SUB_CLASS_OF ? "scm-sco" : p == Vocabulary.DOMAIN ? "scm-dom1" : "scm-rng1",
                        stored,
                        likeness);
    }

    /** That one restriction is a subclass of another of its group. */
    private Derivation ofLikeness(long sub, long sup) {
        long representative = groups.restriction(sub);
        if (representative != sub && representative != sup) {
            return new Derivation(
                    "scm-sco",
                    new Triple(sub, Hidden.ALIKE, representative),
                    new Triple(representative, Hidden.ALIKE, sup));
        }
        boolean upwards = representative == sup;
        Application like = applications.apply(new Triple(upwards ? sub : sup, Hidden.LIKE, representative));
        // Its premises are the two triples of the member, those of the representative, and what makes the two agree.
        List<Triple> raw = like.derivation(join).premises();
        List<Triple> premises = new ArrayList<>();
        boolean memberFirst = upwards != like.compiledRule.rule.name.equals("scm-avf2");
        for (int i = 0; i < 4; i++) {
            Triple each = raw.get(memberFirst ? i : (i + 2) % 4);
            premises.add(each.p() == Hidden.ON ? shown(each, like) : each);
        }
        premises.add(
                raw.get(4).p() == Hidden.LIKE
                        ? new Triple(
                                premises.get(0).o(),
                                Hidden.ALIKE,
                                premises.get(2).o())
                        : raw.get(4));
        return new Derivation(like.compiledRule.rule.name, premises, List.of());
    }
}
