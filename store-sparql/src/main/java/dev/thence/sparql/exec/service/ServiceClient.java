package dev.thence.sparql.exec.service;

import static java.util.Objects.requireNonNull;

import dev.thence.io.write.TermFormatter;
import dev.thence.sparql.algebra.RemotePattern;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.exec.batch.Column;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.expr.Literals;
import dev.thence.term.Rdf12;
import dev.thence.term.validation.TermValidation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.rio.helpers.NTriplesUtil;
import org.jspecify.annotations.Nullable;

/** Writes the requests of a {@code SERVICE} clause, and reads the answers. The pattern's own text is never changed. */
final class ServiceClient {
    private final Execution execution;
    private final RemotePattern remote;

    ServiceClient(Execution execution, RemotePattern remote) {
        this.execution = execution;
        this.remote = remote;
    }

    /** The solutions in which the keys have the terms of some row. It reports their bytes as they come. */
    List<Batch> ask(String address, List<Variable> keys, Batch rows, LongConsumer held) {
        Set<String> tuples = tuples(keys, rows);
        if (tuples.isEmpty()) {
            return List.of();
        }
        String values = keys.isEmpty()
                ? ""
                : "VALUES (" + keys.stream().map(Variable::toString).collect(Collectors.joining(" ")) + ") {\n"
                        + String.join("\n", tuples) + "\n}\n";
        String query = remote.prologue() + "\nSELECT * WHERE "
                + (keys.isEmpty() ? remote.text() : "{\n" + values + remote.text() + "\n}");
        List<Batch> batches = new ArrayList<>();
        List<BindingSet> solutions = new ArrayList<>();
        Map<Value, Value> blankNodes = new HashMap<>();
        execution.resources.services().select(address, query, execution.budget, solution -> {
            execution.meter.check();
            solution.forEach(binding -> held.accept(12 + Literals.bytes(binding.getValue())));
            solutions.add(solution);
            if (solutions.size() == execution.batchRows) {
                batches.add(batch(solutions, blankNodes));
                solutions.clear();
            }
        });
        if (!solutions.isEmpty()) {
            batches.add(batch(solutions, blankNodes));
        }
        return batches;
    }

    /** A blank node of this store is none of the other server's, and nor is a term that SPARQL cannot write. */
    private Set<String> tuples(List<Variable> keys, Batch rows) {
        Set<String> tuples = new LinkedHashSet<>();
        for (int row = 0; row < rows.size; row++) {
            StringJoiner tuple = new StringJoiner(" ", "(", ")");
            boolean writable = true;
            for (Variable key : keys) {
                Value term = requireNonNull(rows.column(key.number()).value(row, execution.dictionary));
                writable &= Rdf12.leaves(term).noneMatch(Value::isBNode) && TermValidation.fault(term) == null;
                tuple.add(term.isTriple() ? TermFormatter.full(term) : NTriplesUtil.toNTriplesString(term, true));
            }
            if (writable) {
                tuples.add(tuple.toString());
            }
        }
        return tuples;
    }

    private Batch batch(List<BindingSet> solutions, Map<Value, Value> blankNodes) {
        List<Variable> variables = remote.variables();
        int size = solutions.size();
        @Nullable Value[][] terms = new Value[variables.size()][size];
        for (int row = 0; row < size; row++) {
            for (int i = 0; i < terms.length; i++) {
                Value term = solutions.get(row).getValue(variables.get(i).name());
                terms[i][row] = term == null
                        ? null
                        : Rdf12.map(
                                term,
                                leaf -> leaf.isBNode()
                                        ? blankNodes.computeIfAbsent(leaf, each -> execution.newBlankNode())
                                        : leaf);
            }
        }
        @Nullable Column[] columns = new Column[execution.width];
        for (int i = 0; i < terms.length; i++) {
            columns[variables.get(i).number()] = Column.of(terms[i], size);
        }
        return new Batch(size, columns, null);
    }
}
