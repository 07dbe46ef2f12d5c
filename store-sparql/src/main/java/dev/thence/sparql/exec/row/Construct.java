package dev.thence.sparql.exec.row;

import static java.util.Objects.requireNonNull;

import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.exec.batch.Column;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.exec.batch.Operator;
import dev.thence.sparql.expr.Row;
import dev.thence.sparql.plan.Operation;
import dev.thence.term.Ids;
import dev.thence.term.Rdf12;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongPredicate;
import java.util.function.Predicate;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/**
 * Fills in the template of a {@code CONSTRUCT} for each row in turn, and gives each triple that is legal RDF as a row.
 */
public final class Construct extends Operator {
    private final Execution execution;
    private final List<Variable> triple;
    /** The template's terms, three for each triple. */
    private final List<Term> terms = new ArrayList<>();
    /** For each of those, its column in the input, or a column of one row for a constant. */
    private final Column[] sources;

    private int rows;
    private int row;
    private int nextTerm;

    public Construct(Execution execution, Operation.Construct construct) {
        this.execution = execution;
        this.triple = construct.triple();
        construct.template().forEach(each -> terms.addAll(List.of(each.subject(), each.predicate(), each.object())));
        this.sources = new Column[terms.size()];
        Arrays.setAll(
                sources,
                i -> terms.get(i) instanceof Constant constant
                        ? Column.of(new Value[] {constant.value()}, 1).resolved(1, execution)
                        : Column.UNBOUND);
    }

    @Override
    public void open(Batch seed) {
        row = rows;
    }

    @Override
    public void accept(Batch input) {
        for (int i = 0; i < sources.length; i++) {
            if (terms.get(i) instanceof Variable variable) {
                sources[i] = input.resolved(variable.number(), execution);
            }
        }
        rows = terms.isEmpty() ? 0 : input.size;
        row = 0;
        nextTerm = 0;
    }

    @Override
    public @Nullable Batch next() {
        int capacity = (int) Math.min(execution.batchRows, (long) (rows - row) * terms.size() / 3);
        long[][] ids = new long[3][capacity];
        @Nullable Value[] @Nullable [] values = new Value[3][];
        int size = 0;
        while (size < capacity && row < rows) {
            execution.meter.tick();
            if (is(nextTerm, id -> !Ids.isObjectOnly(id), Rdf12::isNode)
                    && is(nextTerm + 1, Ids::isIri, Value::isIRI)
                    && id(nextTerm + 2) != Ids.NONE) {
                for (int place = 0; place < 3; place++) {
                    ids[place][size] = id(nextTerm + place);
                    if (ids[place][size] == Row.NO_ID) {
                        values[place] = values[place] == null ? new Value[capacity] : values[place];
                        requireNonNull(values[place])[size] = computed(nextTerm + place);
                    }
                }
                size++;
            }
            nextTerm = (nextTerm + 3) % terms.size();
            row += nextTerm == 0 ? 1 : 0;
        }
        @Nullable Column[] columns = new Column[execution.width];
        for (int place = 0; place < 3; place++) {
            columns[triple.get(place).number()] = new Column(ids[place], values[place]);
        }
        return size == 0 ? null : new Batch(size, columns, null);
    }

    private boolean is(int term, LongPredicate ifStored, Predicate<Value> ifComputed) {
        long id = id(term);
        return id == Row.NO_ID ? ifComputed.test(computed(term)) : id != Ids.NONE && ifStored.test(id);
    }

    private long id(int term) {
        return sources[term].ids[terms.get(term) instanceof Constant ? 0 : row];
    }

    private Value computed(int term) {
        return sources[term].computed(terms.get(term) instanceof Constant ? 0 : row);
    }

    @Override
    public boolean isSatisfied() {
        return terms.isEmpty();
    }
}
