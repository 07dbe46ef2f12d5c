package dev.thence.sparql.optimize;

import dev.thence.sparql.algebra.Lists;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Rewriter;
import dev.thence.sparql.algebra.Step;
import java.util.List;

/** A pass that rearranges the steps of each sequence, from the innermost out. */
abstract class SequencePass extends Rewriter {
    abstract List<Step> steps(List<Step> steps);

    @Override
    public Pattern pattern(Pattern pattern) {
        Pattern rewritten = parts(pattern);
        if (!(rewritten instanceof Pattern.Sequence sequence)) {
            return rewritten;
        }
        List<Step> steps = steps(sequence.steps());
        return Lists.same(steps, sequence.steps()) ? sequence : new Pattern.Sequence(steps);
    }
}
