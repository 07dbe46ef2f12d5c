package dev.thence.reason.rules.model;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Suppliers;
import dev.thence.quad.Scan;
import dev.thence.term.Ids;
import dev.thence.term.Vocabulary;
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
        /** It makes names equal that share a value. */
        EQUATES,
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
        MAKES_TERMS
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

    /**
     * The predicate of the facts which say that two literals have one value. It is no term's id, and only a pattern
     * that names it matches it, so no rule can carry such a fact into an answer. Proofs show it as {@code owl:sameAs}.
     */
    public static final long SAME_VALUE_ID = Ids.RESERVED_LITERAL;

    /** The constant that stands in a rule for {@link #SAME_VALUE_ID}. */
    public static final Object SAME_VALUE = new Object();

    private static final int NOWHERE = -1;

    public final String name;
    public final List<BodyLiteral> guard;
    public final List<BodyLiteral> body;

    /** Null where it concludes that the data is inconsistent. */
    public final BodyLiteral.@Nullable Match head;

    /** Null for the standard rules, whose variables all count. */
    public final @Nullable RelevantVariables projection;

    public final ListUse listUse;
    /** Null for a rule that is compiled by its guard. */
    public final @Nullable LiteralNeed need;

    public final @Nullable IntFunction<Rule> ofLength;
    /** A bit for each. */
    private final int traits;

    private final List<Object> slots;
    private final Map<Integer, BodyLiteral[]> plans = new ConcurrentHashMap<>();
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
        public @Nullable LiteralNeed need;

        private final Map<Object, Integer> slots = new LinkedHashMap<>();

        /** The slot of a constant, which is a {@link Value}, or of a variable, which is anything else. */
        public int slot(Object term) {
            return slots.computeIfAbsent(term, key -> slots.size());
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
        this.projection = head != null && parts.traits.contains(Trait.USERS) ? new RelevantVariables(body, head) : null;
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

    public boolean hasNegation() {
        return body.stream().anyMatch(BodyLiteral.Absent.class::isInstance);
    }

    /** A user's rule as it would be if each of its negations held. */
    public Rule withoutNegation() {
        Builder parts = new Builder();
        slots.forEach(parts::slot);
        body.stream()
                .filter(bodyLiteral -> !(bodyLiteral instanceof BodyLiteral.Absent))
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
                        : SAME_VALUE.equals(slot) ? SAME_VALUE_ID : Scan.ANY)
                .toArray();
    }

    public BodyLiteral[] guardPlan(long[] bindings) {
        return BodyOrder.of(guard, bindings, List.of());
    }

    /** The order in which to judge the body, once some slots are bound. The key tells such starting points apart. */
    private BodyLiteral[] plan(int key, long[] bindings, Supplier<List<Integer>> given, int done) {
        BodyLiteral[] plan = plans.get(key);
        if (plan == null) {
            List<BodyLiteral> left = new ArrayList<>(body);
            if (done >= 0) {
                left.remove(done);
            }
            plan = BodyOrder.of(left, bindings, given.get());
            plans.put(key, plan);
        }
        return plan;
    }

    /** For when the pattern at a place in the body has been matched. */
    public BodyLiteral[] planAfter(int place, long[] bindings) {
        return plan(
                place, bindings, () -> requireNonNull(premise(body.get(place))).slots(), place);
    }

    public BodyLiteral[] planFromNothing(long[] bindings) {
        return plan(NOWHERE, bindings, List::of, NOWHERE);
    }

    public BodyLiteral[] planFromHead(long[] bindings) {
        return plan(NOWHERE - 1, bindings, () -> requireNonNull(head).slots(), NOWHERE);
    }
}
