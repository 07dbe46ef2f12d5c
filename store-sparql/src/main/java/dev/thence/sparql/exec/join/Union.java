package dev.thence.sparql.exec.join;

import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.exec.batch.Operator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Gives each batch to every branch in turn. */
public final class Union extends Operator {
    private final List<Operator> branches;

    /** Null once the input has ended. */
    private @Nullable Batch input;

    private int branch;
    private boolean told;

    public Union(List<Operator> branches) {
        this.branches = branches;
    }

    @Override
    public void open(Batch seed) {
        branches.forEach(each -> each.open(seed));
        branch = branches.size();
    }

    @Override
    public void accept(Batch batch) {
        input = batch;
        branch = 0;
        told = false;
    }

    @Override
    public void finish() {
        input = null;
        branch = 0;
        told = false;
    }

    @Override
    public @Nullable Batch next() {
        for (; branch < branches.size(); branch++, told = false) {
            Operator current = branches.get(branch);
            if (!told && input != null) {
                current.accept(input);
            } else if (!told) {
                current.finish();
            }
            told = true;
            Batch output = current.next();
            if (output != null) {
                return output;
            }
        }
        return null;
    }
}
