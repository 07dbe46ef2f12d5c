package dev.thence.sparql.exec.batch;

import static java.util.Objects.requireNonNull;

import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.expr.Row;
import dev.thence.term.Ids;
import java.util.List;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * Joins each row with matches that are found one at a time. A match is a term for each of some places. This class
 * checks them against the constants, the row and each other, and builds the batches.
 */
public abstract class ExpandingJoin extends PerRowOperator {
    public final Execution execution;

    /** What the current row has in each place, as one resolved column. */
    public final Column known;

    /** The current match, which {@link #advance} writes. */
    public final Column match;

    private final List<@Nullable Term> places;
    private final int[] carried;
    private final RequiredOutput required;
    private boolean started;
    private int capacity;

    /** A null place is one that the query leaves out. */
    public ExpandingJoin(Execution execution, List<@Nullable Term> places, RequiredOutput required) {
        super(execution);
        this.execution = execution;
        this.places = places;
        this.required = required;
        this.carried = required.variables().numbers();
        this.known = new Column(new long[places.size()], new Value[places.size()]);
        this.match = new Column(new long[places.size()], new Value[places.size()]);
        for (int place = 0; place < places.size(); place++) {
            if (places.get(place) instanceof Constant constant) {
                set(known, place, constant.value());
            }
        }
    }

    /** Starts on the matches for {@link #known}. */
    public abstract void start();

    public abstract boolean advance();

    public final void set(Column terms, int place, Value term) {
        terms.ids[place] = execution.storedId(term);
        requireNonNull(terms.values)[place] = term;
    }

    /** Makes the match agree with what is known of a place. */
    public final void repeat(int place, int knownPlace) {
        match.ids[place] = known.ids[knownPlace];
        requireNonNull(match.values)[place] = requireNonNull(known.values)[knownPlace];
    }

    public final @Nullable Value term(int place) {
        return known.ids[place] == Ids.NONE ? null : known.value(place, execution.dictionary);
    }

    @Override
    public void restart() {
        capacity = 0;
    }

    @Override
    public final void startBatch(Batch batch) {
        started = false;
    }

    @Override
    public final @Nullable Batch next() {
        if (row == input.size) {
            return null;
        }
        capacity = execution.capacity(capacity, input.size);
        int[] rows = new int[capacity];
        long[][] ids = new long[places.size()][capacity];
        @Nullable Value[] @Nullable [] values = new Value[places.size()][];
        int size = 0;
        while (size < capacity && row < input.size) {
            execution.meter.tick();
            if (!started) {
                readRow();
                start();
            }
            started = advance();
            if (!started) {
                row++;
            } else if (agrees()) {
                for (int place = 0; place < ids.length; place++) {
                    ids[place][size] = match.ids[place];
                    if (match.ids[place] == Row.NO_ID) {
                        values[place] = values[place] == null ? new Value[capacity] : values[place];
                        requireNonNull(values[place])[size] = match.computed(place);
                    }
                }
                rows[size++] = row;
            }
        }
        if (size == 0) {
            return null;
        }
        Batch output = input.select(rows, size, carried);
        for (int place = 0; place < ids.length; place++) {
            if (places.get(place) instanceof Variable variable
                    && required.variables().contains(variable)) {
                output.columns[variable.number()] = new Column(ids[place], values[place]);
            }
        }
        return output;
    }

    private void readRow() {
        for (int place = 0; place < places.size(); place++) {
            if (places.get(place) instanceof Variable variable) {
                Column column = input.resolved(variable.number(), execution);
                known.ids[place] = column.ids[row];
                requireNonNull(known.values)[place] = column.values == null ? null : column.values[row];
            }
        }
    }

    private boolean agrees() {
        for (int place = 0; place < places.size(); place++) {
            if (known.ids[place] != Ids.NONE && !known.sameTerm(place, match, place)) {
                return false;
            }
            for (int earlier = 0; earlier < place && places.get(place) instanceof Variable variable; earlier++) {
                if (places.get(earlier) instanceof Variable other
                        && other.number() == variable.number()
                        && !match.sameTerm(place, match, earlier)) {
                    return false;
                }
            }
        }
        return true;
    }
}
