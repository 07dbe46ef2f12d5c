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
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.eclipse.rdf4j.model.vocabulary.RDF;

/**
 * A set of rules, compiled against one state of the schema, with indexes that find the rules for a fact. It never changes once it
 * has been made. A {@link Recompilation} makes the next one, which shares all that the change of schema leaves as it was.
 */
public final class Program {

    /** The empty program, for a closure that is not maintained. */
    public static final Program NONE = new Program(List.of(), RuleTerms.of(term -> Ids.NONE, id -> RDF.NIL));

    public final List<Rule> rules;

    /** The id of {@code owl:sameAs}, if the rules give it its meaning. */
    public final long sameAs;

    public final PatternIndex premises;

    /** The {@link IndirectPremise}s that read facts, and those that read quads. */
    public final PatternIndex indirect;

    public final PatternIndex quads;

    /**
     * The rules' heads, for backward search. Rules that only step up the class hierarchy are left out: a class may have thousands of
     * subclasses, so those are found from the node's own classes.
     */
    public final PatternIndex conclusions;

    /** For each predicate that very many premises have. */
    public final Long2ObjectOpenHashMap<PremisesByClass> premisesByClass;

    /** The compiled rules of the user's rules, which have no guards. */
    public final List<CompiledRule> users;

    final Guards guards;

    /** The compiled rules, by the keys of their sources. */
    final SharedLists<CompiledRule> bySource;

    /** By each cell of a list that was read, whole or not, the sources that read it. Some may do so no longer. */
    final SharedLists<Guards.Source> byCell;

    LiteralTypes literalTypes = LiteralTypes.NONE;
    Demands demands = Demands.NONE;

    /** What {@link Stratification} has found out about it so far. */
    public volatile Stratification.Risk risk = Stratification.Risk.UNKNOWN;

    volatile List<Stratification.Assumption> assumptions = List.of();

    /** A program that has no compiled rules yet. */
    Program(List<Rule> rules, RuleTerms terms) {
        this.rules = rules;
        this.sameAs = rules.stream().anyMatch(rule -> rule.is(Rule.Trait.REPLACES)) ? terms.id(OWL.SAMEAS) : Ids.NONE;
        this.guards = new Guards(rules, terms);
        this.premises = new PatternIndex();
        this.indirect = new PatternIndex();
        this.quads = new PatternIndex();
        this.conclusions = new PatternIndex();
        this.premisesByClass = new Long2ObjectOpenHashMap<>(0);
        this.users = new ArrayList<>(0);
        this.bySource = new SharedLists<>();
        this.byCell = new SharedLists<>();
    }

    /** A copy whose built-in compiled rules can be changed. */
    Program(Program original) {
        this.rules = original.rules;
        this.sameAs = original.sameAs;
        this.guards = original.guards;
        this.premises = new PatternIndex(original.premises);
        this.indirect = original.indirect;
        this.quads = original.quads;
        this.conclusions = new PatternIndex(original.conclusions);
        this.premisesByClass = original.premisesByClass.clone();
        this.users = original.users;
        this.bySource = new SharedLists<>(original.bySource);
        this.byCell = new SharedLists<>(original.byCell);
        this.literalTypes = original.literalTypes;
        this.demands = original.demands;
    }

    /** Compiles rules against a snapshot's RDFS closure and one of its further closures. */
    public static Program compile(
            List<Rule> rules, Indexes indexes, RuleClosure closure, RuleTerms terms, Cancellation cancellation) {
        return Recompilation.ofAll(NONE, rules, Facts.of(indexes, closure), terms, cancellation)
                .program();
    }

    public boolean isOf(List<Rule> others) {
        return rules.equals(others);
    }

    /** The number of compiled rules. */
    public int size() {
        return bySource.size();
    }

    public boolean has(CompiledRule compiledRule) {
        return bySource.get(Guards.Source.of(compiledRule).key()).contains(compiledRule);
    }

    List<CompiledRule> compiledRules() {
        List<CompiledRule> all = new ArrayList<>(size());
        bySource.addAllTo(all);
        return all;
    }

    /** Whether some rule has a negation or an aggregate, or makes terms, so that {@link Stratification} has anything to refuse. */
    public boolean needsStrata() {
        return users.stream().anyMatch(each -> Stratification.mustNotRecur(each.rule));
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
     * Whether adding or removing a fact of the RDFS closure may change the program. Changes to the four RDFS schema relations are not
     * reported here, because the RDFS closure reports them itself.
     */
    public boolean dependsOn(long s, long p, long o) {
        return !isRdfsSchema(p)
                && (RuleCompiler.isListLink(p)
                        ? !byCell.get(s).isEmpty()
                        : !guards.reading(p, o).isEmpty());
    }

    /** The same for a fact that a rule has derived. A schema fact that transitivity gave adds nothing to the facts that it joins. */
    public boolean dependsOnDerived(long s, long p, long o, boolean path) {
        return isRdfsSchema(p) ? !path && RdfsRules.isEdge(s, p, o) : dependsOn(s, p, o);
    }

    private static boolean isRdfsSchema(long p) {
        return p == Vocabulary.SUB_CLASS_OF
                || p == Vocabulary.SUB_PROPERTY_OF
                || p == Vocabulary.DOMAIN
                || p == Vocabulary.RANGE;
    }
}
