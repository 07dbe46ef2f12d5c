package dev.thence.reason.rules.compile;

import static java.util.Objects.requireNonNull;

import dev.thence.quad.Scan;
import dev.thence.reason.rules.model.BodyLiteral;
import dev.thence.reason.rules.model.CompiledRule;
import dev.thence.reason.rules.model.Need;
import dev.thence.term.Ids;
import dev.thence.term.Vocabulary;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.function.Consumer;

/**
 * Finds where OWL's rules look at literals. By the standard, each literal is of every datatype that has its value, and is the same as
 * every other literal with that value. See {@link Demands}.
 */
record LiteralDemands(LongList datatypes, Consumer<Demands.Demand> out) {

    /** Gives the needs that a rule has by itself. */
    void note(CompiledRule compiledRule) {
        for (BodyLiteral bodyLiteral : compiledRule.rule.body) {
            if (bodyLiteral instanceof BodyLiteral.SameValue same) {
                askOfObjects(compiledRule, same.link().s());
                askOfObjects(compiledRule, same.link().o());
            } else if (bodyLiteral instanceof BodyLiteral.Match pattern && !compiledRule.rule.guard.isEmpty()) {
                // The rules that have no guard join classes and properties, which are not literals.
                noteJoins(compiledRule, pattern);
            }
        }
    }

    private void noteJoins(CompiledRule compiledRule, BodyLiteral.Match pattern) {
        long property = compiledRule.bindings[pattern.p()];
        long object = compiledRule.bindings[pattern.o()];
        if (object != Scan.ANY && Ids.isObjectOnly(object)) {
            demandObjects(property);
            out.accept(new Demands.Demand(Need.CONSTANTS, property));
        }
        // Every spelling of a value is of the same datatypes.
        if (compiledRule.rule.body.size() == 1 || (property == Vocabulary.TYPE && datatypes.contains(object))) {
            return;
        }
        for (BodyLiteral bodyLiteral : compiledRule.rule.body) {
            if (bodyLiteral instanceof BodyLiteral.Match other
                    && !other.equals(pattern)
                    && (other.s() == pattern.s() || other.o() == pattern.s())) {
                out.accept(new Demands.Demand(Need.SUBJECTS, property));
                askOfObjects(compiledRule, pattern.s());
                return;
            }
        }
    }

    private void askOfObjects(CompiledRule compiledRule, int slot) {
        propertiesLeadingTo(compiledRule, slot).forEach(this::demandObjects);
    }

    private void demandObjects(long property) {
        out.accept(new Demands.Demand(Need.OBJECTS, property));
        out.accept(new Demands.Demand(Need.EQUAL_LITERALS, property));
    }

    private static LongList propertiesLeadingTo(CompiledRule compiledRule, int slot) {
        LongList properties = new LongArrayList(1);
        for (BodyLiteral bodyLiteral : compiledRule.rule.body) {
            if (bodyLiteral instanceof BodyLiteral.Match pattern && pattern.o() == slot) {
                properties.add(compiledRule.bindings[pattern.p()]);
            }
        }
        return properties;
    }

    /** Demands each datatype wherever a class that it leads to is asked for. */
    static void ofDatatypes(PatternIndex premises, LongList datatypes, Consumer<Demands.Demand> out) {
        datatypes.forEach((long datatype) -> {
            // Every literal is given these two classes directly, so no datatype need lead there.
            LongSet seen = LongOpenHashSet.of(Vocabulary.LITERAL, Vocabulary.RESOURCE);
            for (LongArrayList open = LongArrayList.of(datatype); !open.isEmpty(); ) {
                for (PatternIndex.Entry premise : premises.with(Vocabulary.TYPE, open.popLong())) {
                    long next = follow(premise, datatype, out);
                    if (next != Ids.NONE && seen.add(next)) {
                        open.add(next);
                    }
                }
            }
        });
    }

    /** Gives the class that a rule passes a premise's members on to. If it does anything else with them, that is a demand. */
    private static long follow(PatternIndex.Entry premise, long datatype, Consumer<Demands.Demand> out) {
        CompiledRule compiledRule = premise.compiledRule();
        BodyLiteral.Match head = requireNonNull(compiledRule.rule.head);
        if (!LiteralTypes.seesLiterals(compiledRule.rule) || !compiledRule.asksForClass(premise.pattern())) {
            return Ids.NONE;
        }
        if (head.s() == premise.pattern().s() && compiledRule.asksForClass(head)) {
            return compiledRule.bindings[head.o()];
        }
        LongList properties =
                propertiesLeadingTo(compiledRule, premise.pattern().s());
        long property = properties.isEmpty() ? Scan.ANY : properties.getLong(0);
        out.accept(new Demands.Demand(Need.DATATYPE, property, datatype));
        out.accept(new Demands.Demand(Need.EQUAL_LITERALS, property));
        return Ids.NONE;
    }
}
