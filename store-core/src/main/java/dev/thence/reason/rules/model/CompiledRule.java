package dev.thence.reason.rules.model;

import static java.util.Objects.requireNonNull;

import dev.thence.quad.Scan;
import dev.thence.reason.rdfs.Triple;
import dev.thence.term.Ids;
import dev.thence.term.Vocabulary;
import it.unimi.dsi.fastutil.longs.LongList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.jspecify.annotations.Nullable;

/** A rule, with its guard's variables bound to one match in the schema. */
public final class CompiledRule {
    /** A well-formed list, by its cells and one member for each. */
    public record RdfList(LongList cells, LongList members, long rank) {
        /** The triples of a list, in the order in which the W3C's tables write them. */
        List<Triple> triples() {
            List<Triple> triples = new ArrayList<>();
            for (int i = 0; i < cells.size(); i++) {
                long cell = cells.getLong(i);
                triples.add(new Triple(cell, Vocabulary.id(RDF.FIRST), members.getLong(i)));
                triples.add(new Triple(
                        cell,
                        Vocabulary.id(RDF.REST),
                        i + 1 == cells.size() ? Vocabulary.id(RDF.NIL) : cells.getLong(i + 1)));
            }
            return triples;
        }
    }

    public final Rule rule;

    /** The rule that it was compiled from. Its own is another if that was made for a list's length, or made linear. */
    public final Rule origin;

    /** By slot: an id, or {@code Scan.ANY} for a variable of the body. */
    public final long[] bindings;

    public final @Nullable RdfList list;

    /** The highest rank among the guard's facts. */
    public final long rank;

    /** Whether it may give a literal a class. False if no legal triple could follow from that. */
    public final boolean typesLiterals;

    private final boolean addsToAny;
    private final boolean addsToLiterals;
    private final int hash;

    public CompiledRule(
            Rule origin, Rule rule, long[] bindings, @Nullable RdfList list, long rank, boolean typesLiterals) {
        this.origin = origin;
        this.rule = rule;
        this.bindings = bindings;
        this.list = list;
        this.rank = rank;
        this.typesLiterals = typesLiterals;
        this.addsToAny = !isCovered() && !rule.is(Rule.Trait.ABOUT_LITERALS);
        this.addsToLiterals = addsToAny
                || (typesLiterals
                        && rule.body.get(0) instanceof BodyLiteral.Match only
                        && only.o() == requireNonNull(rule.head).s());
        this.hash = 31 * Arrays.hashCode(bindings) + rule.name.hashCode();
    }

    public CompiledRule typingLiterals(boolean types) {
        return types == typesLiterals ? this : new CompiledRule(origin, rule, bindings, list, rank, types);
    }

    /** Its conclusion, with {@link Scan#ANY} for each variable. */
    public Triple conclusion() {
        BodyLiteral.Match head = requireNonNull(rule.head);
        return new Triple(bindings[head.s()], bindings[head.p()], bindings[head.o()]);
    }

    /** The triples of the schema that it was compiled from. */
    public List<Triple> guard() {
        List<Triple> guard = new ArrayList<>();
        for (BodyLiteral bodyLiteral : rule.guard) {
            if (bodyLiteral instanceof BodyLiteral.Match each) {
                guard.add(new Triple(bindings[each.s()], bindings[each.p()], bindings[each.o()]));
            }
        }
        guard.addAll(list == null ? List.of() : list.triples());
        return guard;
    }

    /** Whether a pattern is {@code ?x a :c}, for any such fact. */
    public boolean asksForClass(BodyLiteral.Match pattern) {
        return bindings[pattern.p()] == Vocabulary.TYPE
                && bindings[pattern.o()] != Scan.ANY
                && !pattern.direct()
                && !pattern.legal();
    }

    /** Whether the rest of the body only asks for the classes of what one premise binds. */
    public boolean onlyAsksForClassesAfter(int place) {
        List<Integer> bound = ((BodyLiteral.Match) rule.body.get(place)).slots();
        for (BodyLiteral bodyLiteral : rule.planAfter(place, bindings)) {
            if (!(bodyLiteral instanceof BodyLiteral.Match pattern
                    && asksForClass(pattern)
                    && bound.contains(pattern.s()))) {
                return false;
            }
        }
        return true;
    }

    /** See {@link RelevantVariables#decidingSlot}. */
    public int decidingSlot(BodyLiteral.Match premise) {
        return rule.projection == null ? RelevantVariables.ALL : rule.projection.decidingSlot(premise, bindings);
    }

    public boolean mayConclude(long s, long p) {
        return rule.is(Rule.Trait.LEGAL) ? Ids.isLegalTriple(s, p) : typesLiterals || !Ids.isObjectOnly(s);
    }

    /** Whether applying it to the RDFS closure gives no legal triple that the closure lacks. */
    private boolean isCovered() {
        return rank == 0
                && rule.is(Rule.Trait.RDFS)
                && Ids.isIri(bindings[requireNonNull(rule.head).p()]);
    }

    /**
     * Whether it can draw anything new from a triple of the RDFS closure that has a literal for its object, or has
     * none.
     */
    public boolean addsTo(boolean literalObject) {
        return literalObject ? addsToLiterals : addsToAny;
    }

    @Override
    public int hashCode() {
        return hash;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof CompiledRule that
                && rule.equals(that.rule)
                && Arrays.equals(bindings, that.bindings)
                && Objects.equals(list, that.list)
                && rank == that.rank
                && typesLiterals == that.typesLiterals;
    }
}
