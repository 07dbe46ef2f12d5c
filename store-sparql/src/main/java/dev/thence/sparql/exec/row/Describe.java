package dev.thence.sparql.exec.row;

import dev.thence.join.IdSet;
import dev.thence.quad.Scan;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.data.GraphSource;
import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.exec.batch.Column;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.exec.batch.MemoryReservation;
import dev.thence.sparql.exec.batch.Operator;
import dev.thence.sparql.expr.Literals;
import dev.thence.sparql.expr.Row;
import dev.thence.sparql.plan.Operation;
import dev.thence.term.Ids;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * Gives the triples that each resource is the subject of, followed on through blank objects, and those that it is the
 * object of, followed back through blank subjects. A node is followed once in each direction, however many resources
 * lead to it.
 */
public final class Describe extends Operator {
    private final Execution execution;
    private final Operation.Describe describe;
    private final GraphSource source;
    private final Scan scan;
    private final MemoryReservation memory;
    /** The nodes that have been reached forwards, and those that have been reached backwards. */
    private final IdSet[] reached = new IdSet[2];
    /** The nodes whose triples are still to come, the next one last. A negative id is to be followed backwards. */
    private final LongArrayList open = new LongArrayList();

    private boolean scanning;
    private boolean forwards;

    public Describe(Execution execution, Operation.Describe describe) {
        this.execution = execution;
        this.describe = describe;
        this.source = execution.dataset.source(null);
        this.scan = source.scan();
        this.memory = new MemoryReservation(execution);
    }

    @Override
    public void open(Batch seed) {
        Arrays.setAll(reached, direction -> new IdSet(execution.dictionary.end()));
        open.clear();
        scanning = false;
    }

    @Override
    public void accept(Batch input) {
        for (int row = input.size - 1; row >= 0; row--) {
            for (int i = describe.resources().size() - 1; i >= 0; i--) {
                Term resource = describe.resources().get(i);
                Value term = resource instanceof Variable variable
                        ? Literals.settled(input.column(variable.number()).value(row, execution.dictionary))
                        : ((Constant) resource).value();
                if (term != null) {
                    start(term);
                }
            }
        }
    }

    private void start(Value term) {
        long id = execution.storedId(term);
        if (id == Row.NO_ID) {
            source.observe(term, null, null, null);
            source.observe(null, null, term, null);
        } else {
            reach(id, false);
            reach(id, true);
        }
    }

    private void reach(long node, boolean ahead) {
        if (reached[ahead ? 0 : 1].add(node)) {
            open.add(ahead ? node : -node);
        }
    }

    @Override
    public @Nullable Batch next() {
        long[][] ids = new long[3][scanning || !open.isEmpty() ? execution.batchRows : 0];
        int size = 0;
        while (size < ids[0].length && (scanning || !open.isEmpty())) {
            execution.meter.tick();
            if (!scanning) {
                follow(open.popLong());
            }
            scanning = scan.next();
            if (scanning) {
                for (int place = 0; place < 3; place++) {
                    ids[place][size] = scan.get(place);
                }
                long farEnd = ids[forwards ? 2 : 0][size++];
                if (Ids.isBlank(farEnd)) {
                    reach(farEnd, forwards);
                }
            }
        }
        memory.require(reached[0].bytes() + reached[1].bytes() + (long) Long.BYTES * open.size());
        @Nullable Column[] columns = new Column[execution.width];
        for (int place = 0; place < 3; place++) {
            columns[describe.triple().get(place).number()] = new Column(ids[place]);
        }
        return size == 0 ? null : new Batch(size, columns, null);
    }

    private void follow(long signedNode) {
        forwards = signedNode > 0;
        long node = Math.abs(signedNode);
        if (execution.dataset.isObserved()) {
            Value term = execution.dictionary.term(node);
            source.observe(forwards ? term : null, null, forwards ? null : term, null);
        }
        scan.open(forwards ? node : Scan.ANY, Scan.ANY, forwards ? Scan.ANY : node, Scan.ANY);
    }
}
