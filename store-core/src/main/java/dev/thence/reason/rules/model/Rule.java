package dev.thence.reason.rules.model;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Suppliers;
import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import dev.thence.quad.Scan;
import dev.thence.term.Vocabulary;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * A rule with one conclusion, which is its head. Its premises are in two parts. The guard is about the schema, and the
 * body is about the data. Each match of the guard makes a {@link CompiledRule}, in which the classes and properties are
 * constants. Rules are compared by identity.
 */
public final class Rule {
    /** What the engine may assume of a rule. */
    public enum Trait {
        /** It puts triple terms together. */
        MAKES_TRIPLE_TERMS,
        /** The RDFS closure has applied it already, to its own facts under its own schema. */
        RDFS,
        /**
         * What it concludes is a path: a fact that follows by transitivity, and which a premise that takes only direct
         * facts can safely skip.
         */
        PATH,
        /** It concludes legal RDF only. */
        LEGAL,
        /** It puts one name in place of an equal one. */
        REPLACES,
        /** It makes names equal that share a value. One partner for each name is enough, as equality is transitive. */
        EQUATES,
        /** It is never applied to add facts. It says what supports a fact that was chosen from among several. */
        SUPPORTS,
        /** It lets like restrictions share their facts, and so links nothing that OWL's rules do not link already. */
        SHARES,
        /** Its conclusion only says what its premise says, so a proof shows the two as one step. */
        RESTATES,
        /** It judges literals by their classes, and so needs all of those. */
        DATATYPES,
        /**
         * Its conclusion is true in any case. The body only says when that is worth keeping, and so is no part of a
         * proof.
         */
        AXIOMATIC,
        /**
         * It lets OWL's rules see the values of literals, and so links nothing that those rules do not link already.
         */
        VALUES,
        /** The subject of its conclusion is a literal of its first premise. */
        ABOUT_LITERALS,
        /** A user wrote it. */
        USERS,
        /** It makes terms, and so must not be recursive. */
        MAKES_TERMS,
        /** It is a query that builds IRIs. It may be recursive, if that soon comes to an end. */
        BUILDS_IRIS
    }

    /** How a rule uses the list that its guard finds. */
    public enum ListUse {
        NONE,
        /** A compiled rule for each member. */
        EACH,
        /** One compiled rule, which is about any two members. Such a rule concludes false. */
        PAIRS,
        /** One compiled rule, of a rule that is made for the list's length. */
        ALL
    }

    /** A constant that is one of the {@link Hidden} ids. */
    public record HiddenId(long id) {}

    /** What is known when a search starts. */
    private enum Start {
        PREMISE,
        PREMISE_AND_STORED_HEAD,
        HEAD,
        INDIRECT,
        INDIRECT_AND_CONTEXT
    }

    public final String name;
    public final List<BodyLiteral> guard;
    public final List<BodyLiteral> body;

    /** Null where it concludes that the data is inconsistent. */
    public final BodyLiteral.@Nullable Match head;

    /** Null for the standard rules, whose variables all count. */
    public final @Nullable RelevantVariables projection;

    public final List<IndirectPremise> indirect;

    /** Set if the rule does nothing but conclude an aggregate's result for each group. */
    public final BodyLiteral.@Nullable Aggregate aggregate;

    /** The hidden relations without whose facts it has nothing to do. */
    public final LongList gates;

    public final ListUse listUse;
    /** Null for a rule that is compiled by its guard. */
    public final @Nullable Need need;

    public final @Nullable IntFunction<Rule> ofLength;
    /** A bit for each. */
    private final int traits;

    private final List<Object> slots;
    private final Map<Start, Map<Integer, BodyLiteral[]>> plans =
            Maps.immutableEnumMap(Maps.toMap(EnumSet.allOf(Start.class), start -> new ConcurrentHashMap<>(0)));
    private final Supplier<Rule> linear = Suppliers.memoize(() -> new Rule(this));

    /**
     * Collects a rule's parts. A list is in the variable {@code list}, and its members go in {@code m1}, {@code m2} and
     * so on.
     */
    public static final class Builder {
        public final List<BodyLiteral> guard = new ArrayList<>();
        public final List<BodyLiteral> body = new ArrayList<>();
        public final Set<Trait> traits = EnumSet.noneOf(Trait.class);
        /** Set for a rule that is compiled only where other rules have this need. */
        public @Nullable Need need;

        private final Map<Object, Integer> slots = new LinkedHashMap<>();

        /** The slot of a constant, which is a {@link Value} or a {@link HiddenId}, or of a variable, which is anything else. */
        public int slot(Object term) {
            return slots.computeIfAbsent(term, key -> slots.size());
        }

        /** Null for a variable's slot. */
        public @Nullable Object constant(int slot) {
            Object term = Iterables.get(slots.keySet(), slot);
            return term instanceof Value || term instanceof HiddenId ? term : null;
        }

        public Rule build(
                String name, BodyLiteral.@Nullable Match head, ListUse listUse, @Nullable IntFunction<Rule> ofLength) {
            return new Rule(name, this, head, listUse, ofLength);
        }
    }

    private Rule(
            String name,
            Builder parts,
            BodyLiteral.@Nullable Match head,
            ListUse listUse,
            @Nullable IntFunction<Rule> ofLength) {
        this.name = name;
        this.guard = List.copyOf(parts.guard);
        this.body = List.copyOf(parts.body);
        this.head = head;
        this.listUse = listUse;
        this.need = parts.need;
        this.ofLength = ofLength;
        this.traits = parts.traits.stream().mapToInt(Rule::bit).sum();
        this.slots = List.copyOf(parts.slots.keySet());
        this.indirect = IndirectPremise.of(body);
        this.aggregate = Iterables.getFirst(Iterables.filter(body, BodyLiteral.Aggregate.class), null);
        this.projection = head != null && aggregate == null && parts.traits.contains(Trait.USERS)
                ? new RelevantVariables(body, head)
                : null;
        this.gates = new LongArrayList(0);
        for (BodyLiteral each : Iterables.concat(
                body, head != null && parts.traits.contains(Trait.SUPPORTS) ? List.of(head) : List.of())) {
            if (each instanceof BodyLiteral.Match pattern && slots.get(pattern.p()) instanceof HiddenId relation) {
                gates.add(relation.id);
            }
        }
    }

    /** Makes a transitive rule linear: its second premise takes only direct facts, and its conclusion is a path. */
    private Rule(Rule transitive) {
        this.name = transitive.name;
        this.guard = transitive.guard;
        this.head = transitive.head;
        int end = requireNonNull(head).o();
        this.body = transitive.body.stream()
                .map(bodyLiteral -> bodyLiteral instanceof BodyLiteral.Match link && link.o() == end
                        ? new BodyLiteral.Match(link.s(), link.p(), link.o(), true, link.legal())
                        : bodyLiteral)
                .toList();
        this.listUse = transitive.listUse;
        this.need = transitive.need;
        this.ofLength = transitive.ofLength;
        this.traits = transitive.traits | bit(Trait.PATH);
        this.slots = transitive.slots;
        this.projection = transitive.projection;
        this.indirect = transitive.indirect;
        this.aggregate = transitive.aggregate;
        this.gates = transitive.gates;
    }

    /**
     * If, with these constants, this rule only says that a property is transitive, returns its linear form, which
     * concludes the same with far fewer derivations. Otherwise returns this rule. Paths of {@code rdfs:domain} and
     * {@code rdfs:range} mean something else, so rules about those are left as they are.
     */
    public Rule linearIfTransitive(long[] bindings) {
        if (head == null
                || body.size() != 2
                || !(body.get(0) instanceof BodyLiteral.Match one && body.get(1) instanceof BodyLiteral.Match other)) {
            return this;
        }
        BodyLiteral.Match first = one.s() == head.s() ? one : other;
        BodyLiteral.Match second = one.s() == head.s() ? other : one;
        long property = bindings[head.p()];
        boolean transitive = property != Scan.ANY
                && bindings[first.p()] == property
                && bindings[second.p()] == property
                && first.s() == head.s()
                && first.o() == second.s()
                && second.o() == head.o()
                && IntStream.of(first.s(), first.o(), second.o())
                                .filter(slot -> bindings[slot] == Scan.ANY)
                                .distinct()
                                .count()
                        == 3;
        return transitive && property != Vocabulary.DOMAIN && property != Vocabulary.RANGE ? linear.get() : this;
    }

    /** Whether it has a negation or an aggregate that its own conclusions may not lead to. */
    public boolean needsStratum() {
        return indirect.stream()
                .anyMatch(premise -> !premise.mayRecur() && premise.literal() instanceof BodyLiteral.Match);
    }

    public boolean hasNegation() {
        return body.stream().anyMatch(BodyLiteral.Exists.class::isInstance);
    }

    /** Whether only a few of the conclusions that follow by it are ever drawn. */
    public boolean isSparse() {
        return is(Trait.EQUATES) || (is(Trait.SUPPORTS) && body.size() > 3);
    }

    /** A user's rule as it would be if each of its negations held. */
    public Rule withoutNegation() {
        Builder parts = new Builder();
        slots.forEach(parts::slot);
        body.stream()
                .filter(bodyLiteral -> !(bodyLiteral instanceof BodyLiteral.Exists))
                .forEach(parts.body::add);
        Stream.of(Trait.values()).filter(this::is).forEach(parts.traits::add);
        return parts.build(name, head, listUse, ofLength);
    }

    /** The pattern by which a body literal matches facts, or null if it matches none. */
    public static BodyLiteral.@Nullable Match premise(BodyLiteral bodyLiteral) {
        return bodyLiteral instanceof BodyLiteral.Match pattern
                ? pattern
                : bodyLiteral instanceof BodyLiteral.SameValue same ? same.link() : null;
    }

    public boolean is(Trait trait) {
        return (traits & bit(trait)) != 0;
    }

    @SuppressWarnings("EnumOrdinal") // The bits never leave this class.
    private static int bit(Trait trait) {
        return 1 << trait.ordinal();
    }

    /** A variable's slot, or a negative number. */
    public int slot(String variable) {
        return slots.indexOf(variable);
    }

    public List<Object> slots() {
        return slots;
    }

    /** The ids of its constants, with {@link Scan#ANY} for each variable. */
    public long[] constants(RuleTerms terms) {
        return slots.stream()
                .mapToLong(slot -> slot instanceof Value constant
                        ? terms.id(constant)
                        : slot instanceof HiddenId hidden ? hidden.id : Scan.ANY)
                .toArray();
    }

    public BodyLiteral[] guardPlan(long[] bindings) {
        return BodyOrder.of(guard, bindings, List.of());
    }

    /** The order in which to judge the body, once some slots are bound. The place tells starts of one kind apart. */
    private BodyLiteral[] plan(Start start, int place, Supplier<BodyLiteral[]> planner) {
        Map<Integer, BodyLiteral[]> known = requireNonNull(plans.get(start));
        BodyLiteral[] plan = known.get(place);
        if (plan == null) {
            plan = planner.get();
            known.put(place, plan);
        }
        return plan;
    }

    /** For when the pattern at a place in the body has been matched. */
    public BodyLiteral[] planAfter(int place, long[] bindings) {
        return plan(Start.PREMISE, place, () -> orderAfter(place, List.of(), bindings));
    }

    /** The same for a {@linkplain #isSparse sparse} rule, through the conclusions that it has drawn. */
    public BodyLiteral[] planAfterThroughHead(int place, long[] bindings) {
        BodyLiteral.Match all = requireNonNull(head);
        return plan(
                Start.PREMISE_AND_STORED_HEAD,
                place,
                () -> orderAfter(
                        place, List.of(new BodyLiteral.Match(all.s(), all.p(), all.o(), true, false)), bindings));
    }

    private BodyLiteral[] orderAfter(int place, List<BodyLiteral> more, long[] bindings) {
        List<BodyLiteral> left = new ArrayList<>(body);
        List<Integer> given = left.remove(place).slots();
        left.addAll(more);
        return BodyOrder.of(left, bindings, given);
    }

    public BodyLiteral[] planFromNothing(long[] bindings) {
        return plan(Start.HEAD, 0, () -> BodyOrder.of(body, bindings, List.of()));
    }

    /** For when the subject of the conclusion is bound. */
    public BodyLiteral[] planFromSubject(long[] bindings) {
        return plan(
                Start.HEAD,
                1,
                () -> BodyOrder.of(body, bindings, List.of(requireNonNull(head).s())));
    }

    public BodyLiteral[] planFromHead(long[] bindings) {
        return plan(
                Start.HEAD,
                3,
                () -> BodyOrder.of(body, bindings, requireNonNull(head).slots()));
    }

    /**
     * For when one of the {@link #indirect} premises has been matched. The search binds the conclusion or, for an aggregate, the
     * group. An aggregate's must go through the premise's context.
     */
    public BodyLiteral[] planAfterIndirect(int number, boolean throughContext, long[] bindings) {
        return plan(throughContext ? Start.INDIRECT_AND_CONTEXT : Start.INDIRECT, number, () -> {
            IndirectPremise premise = indirect.get(number);
            List<BodyLiteral> left = new ArrayList<>(throughContext ? premise.context() : List.of());
            left.addAll(body);
            left.remove(premise.outermost());
            return BodyOrder.of(left, bindings, premise.literal().slots());
        });
    }

    /** For an aggregate: finds the groups that have a row in one of its branches. */
    public BodyLiteral[] planForGroups(int branch, long[] bindings) {
        List<BodyLiteral> left = new ArrayList<>(body);
        left.remove(aggregate);
        left.addAll(requireNonNull(aggregate).branches().get(branch));
        return BodyOrder.of(left, bindings, List.of());
    }
}
