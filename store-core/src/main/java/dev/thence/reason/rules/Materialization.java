package dev.thence.reason.rules;

import static java.util.Objects.requireNonNull;

import dev.thence.InputException;
import dev.thence.Regime;
import dev.thence.quad.Closure;
import dev.thence.quad.Graphs;
import dev.thence.quad.Indexes;
import dev.thence.quad.Scan;
import dev.thence.reason.rdfs.QuadConsumer;
import dev.thence.reason.rdfs.Triple;
import dev.thence.storage.BlockCache;
import dev.thence.storage.LimitException;
import dev.thence.storage.Rows;
import dev.thence.storage.Scratch;
import dev.thence.storage.Spool;
import dev.thence.storage.Table;
import dev.thence.term.Ids;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.io.Reader;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Brings a {@link Closure} up to date with one change to the RDFS closure or to the rules.
 *
 * <p>Each fact has a derivation from facts of lower rank, so none rests on itself. A fact that loses a premise is in doubt.
 * It stays if one step backwards finds another such derivation; otherwise it is retracted, and puts its own consequences in
 * doubt. Then each retracted fact that still has any derivation comes back, under a new rank, along with the consequences
 * of what is new, semi-naively. The RDFS closure's counts are exact, so doubt never spreads through it.
 *
 * <p>A negation is judged by the facts as they stand. A new fact that it matches puts the rule's conclusion in doubt, for
 * another pass. With stratified rules each pass settles at least one more stratum.
 */
public final class Materialization {
    /** What a commit lends to the engine. The limit is on the conclusions that one of the user's rules may draw. */
    public record Resources(RuleTerms terms, Scratch scratch, BlockCache cache, long mostConclusions) {}

    /**
     * How the RDFS closure has changed. The spools hold the quads that it has lost and gained, in SPOG order.
     *
     * @param edges whether the edges of its schema have changed
     */
    public record Change(Indexes before, Indexes after, Spool lost, Spool gained, boolean edges) {}

    private static final int MANY_CONCLUSIONS = 64;

    private final Resources resources;
    private final Scratch scratch;
    private final List<Rule> rules;
    private final Indexes base;
    private final Workspace workspace;
    private final Map<String, long[]> conclusions = new HashMap<>();

    private Program program;
    private Facts facts;

    /** Whether the schema or the rules have changed since the program was compiled. */
    private boolean stale;

    private boolean recompiled;

    /** The program's instances that have not yet been applied to all the facts. */
    private final Set<Instance> fresh = new LinkedHashSet<>();

    /** The names that one fact has made equal, once they are many. A group that is far too large is so refused at once. */
    private @Nullable LongSet equated;

    private Candidates doubtful;

    /** The triples that have been retracted in this pass. */
    private Spool retracted;

    /** @param stored the closure's six tables, which the program has made from the RDFS closure as it was */
    public Materialization(
            Program program, List<List<Table>> stored, List<Rule> rules, Indexes base, Resources resources) {
        this.resources = resources;
        this.scratch = resources.scratch();
        this.program = program;
        this.rules = rules;
        this.base = base;
        this.workspace = new Workspace(stored, scratch, resources.cache());
        this.facts = workspace.facts(base);
        this.stale = !program.isOf(rules);
        this.doubtful = new Candidates(scratch);
        this.retracted = new Spool(scratch);
    }

    /** The tables of changed rows that belong on top of one of the closure's six, oldest first. */
    public List<Table> changes(int table) {
        return workspace.changes(table);
    }

    /** Runs once, and gives the program as it now is. */
    public Program run(Change change) {
        stale |= change.edges;
        Spool gained = program.instances.isEmpty() ? new Spool(scratch) : change.gained;
        if (!program.instances.isEmpty()) {
            lose(change);
            handOver(gained, change.edges);
        }
        for (int pass = 0; pass == 0 || !doubtful.isEmpty(); pass++) {
            if (pass > rules.size()) {
                Stratification.check(program, resources.terms());
                throw new InputException(
                        "the rules do not settle: through the schema or through owl:sameAs, a conclusion leads back to its own NOT");
            }
            retractDoubtful();
            conclude(pass == 0 ? gained : new Spool(scratch));
        }
        if (recompiled && !program.negated.isEmpty()) {
            Stratification.check(program, resources.terms());
        }
        return program;
    }

    private Join join(Facts state) {
        return new Join(state, resources.terms(), scratch::check);
    }

    private void lose(Change change) {
        if (change.lost.size() == 0) {
            return;
        }
        Conclusions doubts = Conclusions.doubting(program, join(workspace.facts(change.before)), doubtful);
        Scan still = new Scan(base, Regime.RDFS, Graphs.ALL, true);
        eachTriple(change.lost, (s, p, o, g) -> {
            if (!still.open(s, p, o, Scan.ANY).next()) {
                stale |= program.dependsOn(s, p, o, false, false);
                retracted.add(s, p, o, 0, 0);
                doubts.ofFact(s, p, o, 0, false);
            }
        });
    }

    /**
     * Takes out the facts that the RDFS closure now has itself, and doubts what its new facts contradict. That closure takes over
     * their consequences too, but for those by an edge that has just gone. So if edges have changed, these are doubted.
     */
    private void handOver(Spool gained, boolean edgesChanged) {
        Facts.Reader own = facts.new Reader();
        Spool moved = new Spool(scratch);
        Conclusions doubts = edgesChanged || !program.negated.isEmpty()
                ? Conclusions.doubting(program, join(facts), doubtful)
                : null;
        eachTriple(gained, (s, p, o, g) -> {
            stale |= program.dependsOn(s, p, o, false, false);
            if (own.findDerived(s, p, o)) {
                stale |= program.dependsOn(s, p, o, true, own.isPath());
                moved.add(s, p, o, own.isPath() ? Closure.PATH : Closure.EDGE, 0);
                if (doubts != null && edgesChanged) {
                    doubts.ofFact(s, p, o, own.rank, own.isPath());
                }
            } else if (doubts != null) {
                doubts.ofNegated(s, p, o);
            }
        });
        apply(moved);
    }

    private static void eachTriple(Spool quads, QuadConsumer out) {
        long s = Ids.NONE;
        long p = Ids.NONE;
        long o = Ids.NONE;
        for (Rows quad = quads.rows(); quad.next(); s = quad.k0, p = quad.k1, o = quad.k2) {
            if (quad.k0 != s || quad.k1 != p || quad.k2 != o) {
                out.accept(quad.k0, quad.k1, quad.k2, Ids.NONE);
            }
        }
    }

    private void apply(Spool rows) {
        if (rows.size() > 0) {
            workspace.push(rows);
            facts = workspace.facts(base);
        }
    }

    private void retractDoubtful() {
        while (stale || !doubtful.isEmpty()) {
            if (doubtful.isEmpty()) {
                recompile();
                continue;
            }
            Rows doubt = doubtful.sorted();
            doubtful = new Candidates(scratch);
            Support support = new Support(program, join(facts));
            Conclusions doubts = Conclusions.doubting(program, join(facts), doubtful);
            Facts.Reader fact = facts.new Reader();
            Spool removed = new Spool(scratch);
            while (doubt.next()) {
                // A derivation from higher ranks is not the one by which the fact holds.
                if (fact.findDerived(doubt.k0, doubt.k1, doubt.k2)
                        && Candidates.rank(doubt) <= fact.rank
                        && !stays(fact, support)) {
                    stale |= program.dependsOn(fact.s, fact.p, fact.o, true, fact.isPath());
                    removed.add(fact.s, fact.p, fact.o, fact.isPath() ? Closure.PATH : Closure.EDGE, 0);
                    retracted.add(fact.s, fact.p, fact.o, 0, 0);
                    doubts.ofFact(fact.s, fact.p, fact.o, fact.rank, fact.isPath());
                }
            }
            apply(removed);
        }
    }

    /** A path must still be one. An edge may stay an edge, however it holds. */
    private static boolean stays(Facts.Reader fact, Support support) {
        return support.find(fact.s, fact.p, fact.o, fact.rank, true) >= 0
                || (!fact.isPath() && support.find(fact.s, fact.p, fact.o, fact.rank, false) >= 0);
    }

    /** Doubts what the instances that are gone have concluded, and notes those that are new. */
    private void recompile() {
        Program next = Program.compile(rules, facts, resources.terms(), scratch::check);
        Conclusions doubts = Conclusions.doubting(program, join(facts), doubtful);
        for (Instance old : program.instances) {
            if (!next.instances.contains(old)) {
                fresh.remove(old);
                doubts.ofRule(old);
            }
        }
        next.instances.stream()
                .filter(each -> !program.instances.contains(each))
                .forEach(fresh::add);
        program = next;
        stale = false;
        recompiled = true;
    }

    private void conclude(Spool gained) {
        checkGroups(gained);
        KnownMembers known = new KnownMembers(() -> facts, base.dictionary().end(), scratch::check);
        Candidates found = new Candidates(scratch);
        Conclusions forward = applyFresh(found, known);
        eachTriple(gained, (s, p, o, g) -> forward.ofFact(s, p, o, 0, false));
        Support support = new Support(program, join(facts));
        for (Rows fact = retracted.rows(); fact.next(); ) {
            long asPath = support.find(fact.k0, fact.k1, fact.k2, Long.MAX_VALUE, true);
            long rank = asPath >= 0 ? asPath : support.find(fact.k0, fact.k1, fact.k2, Long.MAX_VALUE, false);
            if (rank >= 0) {
                found.add(fact.k0, fact.k1, fact.k2, rank + 1, asPath >= 0);
            }
            forward.ofNegated(fact.k0, fact.k1, fact.k2);
        }
        retracted = new Spool(scratch);
        for (Candidates round = found; stale || !round.isEmpty(); ) {
            round = nextRound(round, known);
        }
    }

    private Conclusions applyFresh(Candidates found, KnownMembers known) {
        if (!fresh.isEmpty() && rules.stream().anyMatch(rule -> rule.is(Rule.Trait.MAKES_TERMS))) {
            // Such a rule would never end, so the check cannot wait.
            Stratification.check(program, resources.terms());
        }
        Conclusions forward = new Conclusions(program, join(facts), found, this::count, known);
        fresh.forEach(forward::ofRule);
        fresh.clear();
        return forward;
    }

    private Candidates nextRound(Candidates round, KnownMembers known) {
        Candidates next = new Candidates(scratch);
        if (round.isEmpty()) {
            recompile();
            applyFresh(next, known);
            return next;
        }
        Spool added = novel(round.sorted());
        if (added.size() > 0) {
            apply(added);
            checkGroups(added);
            Conclusions forward = new Conclusions(program, join(facts), next, this::count, known);
            Conclusions blocked =
                    program.negated.isEmpty() ? null : Conclusions.doubting(program, join(facts), doubtful);
            for (Rows fact = added.rows(); fact.next(); ) {
                forward.ofFact(fact.k0, fact.k1, fact.k2, Closure.rank(fact.value), fact.k3 == Closure.PATH);
                if (blocked != null) {
                    blocked.ofNegated(fact.k0, fact.k1, fact.k2);
                }
            }
        }
        return next;
    }

    /** The candidates that do not hold yet, as rows of the closure. */
    private Spool novel(Rows candidate) {
        Facts.Ascending stored = facts.new Ascending();
        Equalities equalities = new Equalities();
        Spool added = new Spool(scratch);
        while (candidate.next()) {
            long s = candidate.k0;
            long p = candidate.k1;
            long o = candidate.k2;
            boolean path = Candidates.isPath(candidate);
            if (!stored.holds(s, p, o) && (path || p != program.sameAs || s == o || equalities.joins(s, o))) {
                stale |= program.dependsOn(s, p, o, true, path);
                added.add(
                        s,
                        p,
                        o,
                        path ? Closure.PATH : Closure.EDGE,
                        Closure.value(Candidates.rank(candidate), Facts.isLegal(s, p)));
            }
        }
        return added;
    }

    private void checkGroups(Spool rows) {
        Facts.Reader reader = facts.new Reader();
        if (program.sameAs == Ids.NONE
                || !reader.open(Scan.ANY, program.sameAs, Scan.ANY, true, false).next()) {
            return;
        }
        Equalities groups = new Equalities();
        for (Rows link = rows.rows(); link.next(); ) {
            LongList names = link.k1 == program.sameAs && link.k3 != Closure.PATH
                    ? groups.excess(link.k0, link.k1, reader)
                    : LongList.of();
            if (!names.isEmpty()) {
                Support support = new Support(program, join(facts));
                boolean derived = reader.findDerived(link.k0, link.k1, link.k2)
                        && support.find(link.k0, link.k1, link.k2, reader.rank, false) >= 0;
                throw Equalities.refusal(
                        names,
                        derived ? support.derivation().wording(resources.terms()) : "The data says so",
                        resources.terms());
            }
        }
    }

    private void count(Instance instance, Join join, long fromOneFact) {
        Rule rule = instance.rule;
        if (fromOneFact == MANY_CONCLUSIONS) {
            equated = rule.name.matches("prp-(i?fp|key)|cls-max.*") && !rule.is(Rule.Trait.USERS)
                    ? new LongOpenHashSet()
                    : null;
        }
        if (fromOneFact > MANY_CONCLUSIONS && equated != null) {
            Triple link = join.triple(requireNonNull(rule.head));
            equated.add(link.s());
            equated.add(link.o());
            if (equated.size() > Equalities.MOST_NAMES) {
                throw Equalities.refusal(
                        LongList.of(link.s(), link.o()),
                        Derivation.of(instance, join.slots).wording(resources.terms()),
                        resources.terms());
            }
        }
        if (rule.is(Rule.Trait.USERS)
                && ++conclusions.computeIfAbsent(rule.name, name -> new long[1])[0] > resources.mostConclusions()) {
            throw new LimitException(String.format(
                    Locale.ROOT,
                    "the rule %s has drawn more than %,d conclusions in one commit, which is the limit. Narrow the rule, or raise -Dthence.rules.limit in JAVA_OPTS",
                    rule.name,
                    resources.mostConclusions()));
        }
    }
}
