package dev.thence.reason.rules.maintain;

import dev.thence.reason.rdfs.Triple;
import dev.thence.reason.rules.compile.Program;
import dev.thence.reason.rules.compile.Recompilation;
import dev.thence.reason.rules.facts.Facts;
import dev.thence.reason.rules.model.CompiledRule;
import dev.thence.reason.rules.model.Rule;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** A closure's program while a commit changes the schema, with the changes that it has not been compiled for yet. */
final class SchemaChanges {

    /** Past so many changes, and a share of the program, it is quicker to compile all of it again. */
    private static final int FEW = 1000;

    Program program;

    /** The program's compiled rules that have not yet been applied to all the facts. */
    final Set<CompiledRule> fresh = new LinkedHashSet<>();

    private final List<Rule> rules;
    private final Set<Triple> changed = new LinkedHashSet<>();
    private boolean allChanged;

    SchemaChanges(Program program, List<Rule> rules) {
        this.program = program;
        this.rules = rules;
        this.allChanged = !program.isOf(rules);
    }

    boolean isStale() {
        return allChanged || !changed.isEmpty();
    }

    /** Notes a triple that may be part of a guard's match. */
    void note(long s, long p, long o) {
        if (!allChanged && changed.add(new Triple(s, p, o)) && changed.size() > FEW + program.size() / 4) {
            allChanged = true;
        }
    }

    /** Notes a fact that comes into the RDFS closure, or goes from it. */
    void noteBase(long s, long p, long o) {
        if (program.dependsOn(s, p, o)) {
            note(s, p, o);
        }
    }

    void noteDerived(long s, long p, long o, boolean path) {
        if (program.dependsOnDerived(s, p, o, path)) {
            note(s, p, o);
        }
    }

    /** Brings the program up to date, and gives the compiled rules that it has lost. */
    Set<CompiledRule> recompile(Facts facts, Materialization.Resources resources) {
        Recompilation next = allChanged
                ? Recompilation.ofAll(program, rules, facts, resources.terms(), resources.tempSpace())
                : Recompilation.of(program, changed, facts, resources.terms(), resources.tempSpace());
        changed.clear();
        allChanged = false;
        next.dropped.forEach(fresh::remove);
        fresh.addAll(next.added);
        program = next.program();
        return next.dropped;
    }
}
