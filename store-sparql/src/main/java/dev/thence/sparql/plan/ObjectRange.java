package dev.thence.sparql.plan;

import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the filters of a join say of one pattern's object. The planner then counts only the matches that are in range, and reads
 * only those wherever the pattern's subject is unknown.
 *
 * @param pattern a copy of the pattern, which stands only where these filters follow it
 * @param constant the filters whose bounds are the same for every row
 * @param varying those whose bounds read other variables
 * @param intervals the number of intervals that the constant ones leave
 * @param untested the rows in those whose objects are terms of the dictionary, and are read whatever their values are
 */
record ObjectRange(
        Pattern.Triple pattern, List<Expression> constant, List<Expression> varying, int intervals, long untested) {
    /** With fewer matches a scan is as quick as finding the intervals. */
    static final int FEW_ROWS = 200;

    /** Whether a pattern's matches lie in the order of their objects, as they do if only its predicate is given. */
    static boolean suits(Pattern.Triple pattern) {
        return pattern.predicate() instanceof Constant
                && pattern.subject() instanceof Variable subject
                && pattern.object() instanceof Variable object
                && !subject.equals(object)
                && !subject.equals(pattern.graph())
                && !object.equals(pattern.graph());
    }

    /** The seek for some rows, or null if they may bind a variable of the pattern or give no bound. */
    Operation.@Nullable RangeSeek seek(PartialPlan input) {
        if (pattern.scope().possible().intersects(input.possible())) {
            return null;
        }
        // A bound must not come from the seed, as a hash table of the matches may be kept from one seed to the next.
        VarSet known = input.bindings().local().with(pattern.object());
        List<Expression> usable = new ArrayList<>(constant);
        varying.stream()
                .filter(condition -> known.containsAll(condition.variables()))
                .forEach(usable::add);
        return usable.isEmpty() ? null : new Operation.RangeSeek(pattern, usable);
    }
}
