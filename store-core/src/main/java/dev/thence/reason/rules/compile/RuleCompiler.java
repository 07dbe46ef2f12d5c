package dev.thence.reason.rules.compile;

import static java.util.Objects.requireNonNull;

import dev.thence.limit.Cancellation;
import dev.thence.limit.LimitException;
import dev.thence.quad.Scan;
import dev.thence.reason.rules.facts.Facts;
import dev.thence.reason.rules.join.RuleJoin;
import dev.thence.reason.rules.model.BodyLiteral;
import dev.thence.reason.rules.model.CompiledRule;
import dev.thence.reason.rules.model.Rule;
import dev.thence.reason.rules.model.RuleTerms;
import dev.thence.term.Ids;
import dev.thence.term.Vocabulary;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.jspecify.annotations.Nullable;

/**
 * Compiles rules against the schema. A rule's guard is its premises about the schema, and each match of the guard gives
 * one {@code CompiledRule}, in which the classes and properties are constants.
 */
public final class RuleCompiler {
    private static final long FIRST = Vocabulary.id(RDF.FIRST);
    private static final long REST = Vocabulary.id(RDF.REST);
    private static final long NIL = Vocabulary.id(RDF.NIL);

    /**
     * A list whose cells have equal names can be read in several ways, and each reading needs its own compiled rule.
     */
    private static final int MAX_READINGS = 10_000;

    private final RuleJoin join;
    private final RuleTerms terms;
    private final Facts.Reader reader;

    /** Hears of the cells of the lists that are read, whole or not. */
    private final ObjLongConsumer<Guards.Source> cells;

    public RuleCompiler(Facts facts, RuleTerms terms, Cancellation cancellation) {
        this(facts, terms, cancellation, (source, cell) -> {});
    }

    RuleCompiler(Facts facts, RuleTerms terms, Cancellation cancellation, ObjLongConsumer<Guards.Source> cells) {
        this.join = new RuleJoin(facts, terms, cancellation).forGuards();
        this.terms = terms;
        this.reader = join.reader();
        this.cells = cells;
    }

    static boolean isListLink(long predicate) {
        return predicate == FIRST || predicate == REST;
    }

    public void compiledRules(Rule rule, Consumer<CompiledRule> out) {
        compile(new Guards.Source(rule, Scan.ANY, Scan.ANY), out);
    }

    /** The source may leave its subject open too, and then stands for all of its rule's. */
    void compile(Guards.Source source, Consumer<CompiledRule> out) {
        Rule rule = source.rule();
        long[] constants = rule.constants(terms);
        if (!rule.guard.isEmpty() && rule.guard.get(0) instanceof BodyLiteral.Match first) {
            constants[first.s()] = source.subject();
            constants[first.o()] = constants[first.o()] == Scan.ANY ? source.object() : constants[first.o()];
        }
        join.start(constants);
        join.solve(rule.guardPlan(constants), 0, 0, rank -> {
            long[] bindings = Arrays.copyOf(join.slots, constants.length);
            if (rule.listUse == Rule.ListUse.NONE) {
                out.accept(new CompiledRule(rule, rule.linearIfTransitive(bindings), bindings, null, rank, true));
            } else {
                long subject = bindings[((BodyLiteral.Match) rule.guard.get(0)).s()];
                readings(bindings[rule.slot("list")], new Guards.Source(rule, subject, Scan.ANY))
                        .forEach(list -> withList(rule, bindings, list, Math.max(rank, list.rank()), out));
            }
            return true;
        });
    }

    private void withList(Rule rule, long[] guarded, CompiledRule.RdfList list, long rank, Consumer<CompiledRule> out) {
        LongList members = list.members();
        if (rule.listUse == Rule.ListUse.ALL) {
            Rule whole = requireNonNull(rule.ofLength).apply(members.size());
            long[] bindings = whole.constants(terms);
            for (int slot = 0; slot < bindings.length; slot++) {
                int same = rule.slots().indexOf(whole.slots().get(slot));
                bindings[slot] = same < 0 ? bindings[slot] : guarded[same];
            }
            for (int i = 0; i < members.size(); i++) {
                bindings[whole.slot("m" + (i + 1))] = members.getLong(i);
            }
            out.accept(new CompiledRule(rule, whole.linearIfTransitive(bindings), bindings, list, rank, true));
            return;
        }
        if (rule.listUse == Rule.ListUse.PAIRS) {
            out.accept(new CompiledRule(rule, rule, guarded, list, rank, true));
            return;
        }
        for (int i = 0; i < members.size(); i++) {
            long[] bindings = guarded.clone();
            bindings[rule.slot("m1")] = members.getLong(i);
            out.accept(new CompiledRule(rule, rule, bindings, list, rank, true));
        }
    }

    /** A list that has been read so far, as a chain back to its start. */
    private record ListLink(@Nullable ListLink before, long cell, long member, long next, long rank, int length) {}

    /** Every way to read a list that is not empty and passes no cell twice. */
    private List<CompiledRule.RdfList> readings(long start, Guards.Source source) {
        List<CompiledRule.RdfList> lists = new ArrayList<>();
        Deque<ListLink> open = new ArrayDeque<>(List.of(new ListLink(null, Ids.NONE, Ids.NONE, start, 0, 0)));
        LongOpenHashSet seen = new LongOpenHashSet();
        for (long forks = 0; !open.isEmpty(); join.tick(1)) {
            ListLink link = open.pop();
            if (link.next == NIL && link.length > 0) {
                lists.add(list(link));
            } else if (link.next != NIL && (seen.add(link.next) || !passes(link, link.next))) {
                int before = open.size();
                cells.accept(source, link.next);
                extend(link, open);
                forks += Math.max(0, open.size() - before - 1);
            }
            if (forks > MAX_READINGS) {
                throw new LimitException("the list at " + terms.term(start) + " can be read in more than "
                        + MAX_READINGS + " ways, as its cells have several values of rdf:first or rdf:rest");
            }
        }
        return lists;
    }

    private static boolean passes(ListLink last, long cell) {
        return Stream.iterate(last, Objects::nonNull, ListLink::before).anyMatch(link -> link.cell == cell);
    }

    private void extend(ListLink link, Deque<ListLink> open) {

        List<ListLink> firsts = new ArrayList<>(1);
        for (reader.open(link.next, FIRST, Scan.ANY, false, false); reader.next(); ) {
            firsts.add(new ListLink(
                    link, link.next, reader.o, Ids.NONE, Math.max(link.rank, reader.rank), link.length + 1));
        }
        for (reader.open(link.next, REST, Scan.ANY, false, false); reader.next(); ) {
            firsts.forEach(first -> open.push(new ListLink(
                    link, first.cell, first.member, reader.o, Math.max(first.rank, reader.rank), first.length)));
        }
    }

    private static CompiledRule.RdfList list(ListLink last) {
        long[] cells = new long[last.length];
        long[] members = new long[last.length];
        for (ListLink link = last; link != null && link.length > 0; link = link.before) {
            cells[link.length - 1] = link.cell;
            members[link.length - 1] = link.member;
        }
        return new CompiledRule.RdfList(LongArrayList.wrap(cells), LongArrayList.wrap(members), last.rank);
    }
}
