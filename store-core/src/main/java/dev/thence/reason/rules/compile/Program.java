package dev.thence.reason.rules.compile;

import static java.util.Objects.requireNonNull;

import dev.thence.limit.Cancellation;
import dev.thence.quad.Indexes;
import dev.thence.quad.RuleClosure;
import dev.thence.quad.Scan;
import dev.thence.reason.rdfs.RdfsRules;
import dev.thence.reason.rules.facts.Facts;
import dev.thence.reason.rules.model.BodyLiteral;
import dev.thence.reason.rules.model.CompiledRule;
import dev.thence.reason.rules.model.Rule;
import dev.thence.reason.rules.model.RuleTerms;
import dev.thence.term.Ids;
import dev.thence.term.Vocabulary;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.eclipse.rdf4j.model.vocabulary.RDF;

/**
 * A set of rules, compiled against one state of the schema, with indexes that find the rules for a fact. It is
 * immutable, and is reused until the schema or the rules change.
 */
public final class Program {
    /** The empty program, for a closure that is not maintained. */
    public static final Program NONE =
            new Program(List.of(), List.of(), new LongOpenHashSet(), RuleTerms.of(term -> Ids.NONE, id -> RDF.NIL));

    public final List<Rule> rules;
    public final Set<CompiledRule> compiledRules;

    /** The id of {@code owl:sameAs}, if the rules give it its meaning. */
    public final long sameAs;

    public final PatternIndex premises = new PatternIndex();
    public final PatternIndex negated = new PatternIndex();

    /**
     * The rules' heads, for backward search. Rules that only step up the class hierarchy are left out: a class may have
     * thousands of subclasses, so those are found from the node's own classes.
     */
    public final PatternIndex conclusions = new PatternIndex();

    /** For each predicate that very many premises have. */
    public final Long2ObjectMap<PremisesByClass> premisesByClass = new Long2ObjectOpenHashMap<>(0);

    private final LongOpenHashSet cells;
    private final LongOpenHashSet guardPredicates = new LongOpenHashSet();
    private final LongOpenHashSet guardClasses = new LongOpenHashSet();

    /** Whether some rule has a negation or makes terms, so that {@link Stratification} has anything to refuse. */
    final boolean needsStrata;
    /** The constants in the conclusions, if it needs strata. A name that becomes equal to one may close a cycle. */
    private final LongOpenHashSet concluded = new LongOpenHashSet(0);

    /** What {@link Stratification} has found out about it so far. */
    public volatile Stratification.Risk risk = Stratification.Risk.UNKNOWN;

    private Program(List<Rule> rules, List<CompiledRule> compiled, LongOpenHashSet cells, RuleTerms terms) {
        this.rules = rules;
        this.compiledRules = new LinkedHashSet<>(compiled);
        this.cells = cells;
        this.sameAs = rules.stream().anyMatch(rule -> rule.is(Rule.Trait.REPLACES)) ? terms.id(OWL.SAMEAS) : Ids.NONE;
        this.needsStrata = rules.stream().anyMatch(Stratification::mustNotRecur);
        compiledRules.forEach(this::index);
        premises.predicates().forEach(predicate -> {
            if (premises.with(predicate, Scan.ANY).size() > PremisesByClass.FEW) {
                premisesByClass.put(predicate, new PremisesByClass(premises.with(predicate, Scan.ANY)));
            }
        });
        for (Rule rule : rules) {
            for (BodyLiteral bodyLiteral : rule.head == null ? List.<BodyLiteral>of() : rule.guard) {
                if (bodyLiteral instanceof BodyLiteral.Match pattern) {
                    Value predicate = (Value) rule.slots().get(pattern.p());
                    boolean typed = predicate.equals(RDF.TYPE);
                    (typed ? guardClasses : guardPredicates)
                            .add(terms.id(typed ? (Value) rule.slots().get(pattern.o()) : predicate));
                }
            }
        }
    }

    /** Compiles rules against a snapshot's RDFS closure and one of its further closures. */
    public static Program compile(
            List<Rule> rules, Indexes indexes, RuleClosure closure, RuleTerms terms, Cancellation cancellation) {
        return compile(rules, Facts.of(indexes, closure), terms, cancellation);
    }

    public static Program compile(List<Rule> rules, Facts facts, RuleTerms terms, Cancellation cancellation) {
        RuleCompiler compiler = new RuleCompiler(facts, terms, cancellation);
        return new Program(rules, compiler.compile(rules), compiler.cells, terms);
    }

    public boolean isOf(List<Rule> others) {
        return rules.equals(others);
    }

    private void index(CompiledRule compiledRule) {
        List<BodyLiteral> body = compiledRule.rule.body;
        for (int place = 0; place < body.size(); place++) {
            BodyLiteral bodyLiteral = body.get(place);
            BodyLiteral.Match premise = Rule.premise(bodyLiteral);
            if (premise != null) {
                premises.add(compiledRule, premise, place);
            }
            for (BodyLiteral each : bodyLiteral instanceof BodyLiteral.Absent negation
                    ? negation.bodyLiterals()
                    : List.<BodyLiteral>of()) {
                if (each instanceof BodyLiteral.Match pattern) {
                    negated.add(compiledRule, pattern, place);
                }
            }
        }
        if (needsStrata) {
            requireNonNull(compiledRule.rule.head).slots().forEach(slot -> concluded.add(compiledRule.bindings[slot]));
        }
        if (!isStepUp(compiledRule)) {
            conclusions.add(compiledRule, requireNonNull(compiledRule.rule.head), 0);
        }
    }

    /** Whether it only takes {@code ?x a :c} to {@code ?x a :d}, or the same for {@code rdfs:subClassOf}. */
    public static boolean isStepUp(CompiledRule compiledRule) {
        BodyLiteral.Match head = requireNonNull(compiledRule.rule.head);
        long[] fixed = compiledRule.bindings;
        return hasSteps(fixed[head.p()])
                && compiledRule.rule.body.size() == 1
                && compiledRule.rule.body.get(0) instanceof BodyLiteral.Match premise
                && premise.s() == head.s()
                && fixed[premise.p()] == fixed[head.p()]
                && fixed[premise.o()] != Scan.ANY
                && fixed[head.o()] != Scan.ANY;
    }

    public static boolean hasSteps(long predicate) {
        return predicate == Vocabulary.TYPE || predicate == Vocabulary.SUB_CLASS_OF;
    }

    /**
     * Whether adding or removing a fact of the RDFS closure may change the program. Changes to the four RDFS schema
     * relations are not reported here, because the RDFS closure reports them itself.
     */
    public boolean dependsOn(long s, long p, long o) {
        if (p == Vocabulary.TYPE) {
            return guardClasses.contains(o);
        }
        return !isRdfsSchema(p) && (RuleCompiler.isListLink(p) ? cells.contains(s) : guardPredicates.contains(p));
    }

    /**
     * The same for a fact that a rule has derived. A schema fact that transitivity gave adds nothing to the facts that
     * it joins.
     */
    public boolean dependsOnDerived(long s, long p, long o, boolean path) {
        return isRdfsSchema(p) ? !path && RdfsRules.isEdge(s, p, o) : dependsOn(s, p, o);
    }

    private static boolean isRdfsSchema(long p) {
        return p == Vocabulary.SUB_CLASS_OF
                || p == Vocabulary.SUB_PROPERTY_OF
                || p == Vocabulary.DOMAIN
                || p == Vocabulary.RANGE;
    }

    /** Whether a fact gives another name to a constant that some rule concludes. */
    public boolean renamesConclusion(long s, long p, long o) {
        return p == sameAs && s != o && concluded.contains(s);
    }

    /** Whether a triple of this shape, with {@link Scan#ANY} for what is not known, can be part of a guard's match. */
    boolean mayBeSchema(long p, long o) {
        return p == Scan.ANY
                || RuleCompiler.isListLink(p)
                || guardPredicates.contains(p)
                || (p == Vocabulary.TYPE && !guardClasses.isEmpty() && (o == Scan.ANY || guardClasses.contains(o)));
    }
}
