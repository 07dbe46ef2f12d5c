package dev.thence.sparql.exec.service;

import static java.util.Objects.requireNonNull;

import dev.thence.InputException;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.budget.Budget;
import dev.thence.sparql.exec.batch.Batch;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.exec.batch.MemoryReservation;
import dev.thence.sparql.exec.batch.Operator;
import dev.thence.sparql.exec.batch.RequiredOutput;
import dev.thence.sparql.exec.join.JoinTable;
import dev.thence.sparql.plan.Operation;
import dev.thence.term.Ids;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.eclipse.rdf4j.common.exception.RDF4JException;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.QueryInterruptedException;
import org.jspecify.annotations.Nullable;

/**
 * Joins with the solutions that another server has for a pattern. Where every solution binds a variable that the rows
 * bind too, it asks only for those with the rows' terms, many rows at a time. Otherwise it asks once, for all.
 */
public final class ServiceJoin extends Operator {
    private static final int KEYS_PER_REQUEST = 200;

    private final Execution execution;
    private final Pattern.Service service;
    private final RequiredOutput required;
    private final ServiceClient client;
    private final int[] read;
    private final Map<Value, List<Batch>> wholeAnswers = new HashMap<>();
    private final MemoryReservation memory;
    private final Deque<Batch> waiting = new ArrayDeque<>();
    private long keptBytes;
    private Supplier<@Nullable Batch> output = () -> null;

    public ServiceJoin(Execution execution, Pattern.Service service, RequiredOutput required) {
        this.execution = execution;
        this.service = service;
        this.required = required;
        this.client = new ServiceClient(execution, service.remote());
        this.read = required.variables().union(service.scope().mentioned()).numbers();
        this.memory = new MemoryReservation(execution);
    }

    @Override
    public void open(Batch seed) {
        waiting.clear();
        output = () -> null;
    }

    @Override
    public void accept(Batch input) {
        Map<@Nullable Value, IntArrayList> byEndpoint = new LinkedHashMap<>();
        for (int row = 0; row < input.size; row++) {
            byEndpoint
                    .computeIfAbsent(endpoint(input, row), each -> new IntArrayList())
                    .add(row);
        }
        for (IntArrayList rows : byEndpoint.values()) {
            for (int from = 0; from < rows.size(); from += KEYS_PER_REQUEST) {
                int[] some = rows.subList(from, Math.min(rows.size(), from + KEYS_PER_REQUEST))
                        .toIntArray();
                waiting.add(input.select(some, some.length, read));
            }
        }
    }

    private @Nullable Value endpoint(Batch input, int row) {
        return service.endpoint() instanceof Variable variable
                ? input.column(variable.number()).value(row, execution.dictionary)
                : ((Constant) service.endpoint()).value();
    }

    @Override
    public @Nullable Batch next() {
        Batch batch = output.get();
        for (; batch == null && !waiting.isEmpty(); batch = output.get()) {
            output = join(waiting.remove());
        }
        return batch;
    }

    private Supplier<@Nullable Batch> join(Batch input) {
        VarSet shared = VarSet.EMPTY;
        List<Variable> keys = new ArrayList<>();
        for (Variable variable : service.remote().variables()) {
            long bound = Arrays.stream(input.column(variable.number()).ids, 0, input.size)
                    .filter(id -> id != Ids.NONE)
                    .count();
            shared = bound > 0 ? shared.with(variable) : shared;
            if (bound == input.size && service.remote().certain().contains(variable)) {
                keys.add(variable);
            }
        }
        List<Batch> answer = answer(input, keys);
        // The one empty solution of a silent failure binds no key, so all the shared variables are taken as loose.
        VarSet sure = answer.contains(execution.emptyRow) ? VarSet.EMPTY : VarSet.of(keys);
        JoinTable table = new JoinTable(
                execution,
                new JoinTable.Shape(
                        Operation.Mode.INNER,
                        sure,
                        shared.minus(sure),
                        VarSet.EMPTY,
                        service.scope().possible(),
                        false,
                        required),
                0);
        answer.forEach(table::add);
        memory.require(keptBytes + table.bytes());
        return table.seal().probe(input);
    }

    private List<Batch> answer(Batch input, List<Variable> keys) {
        Value endpoint = endpoint(input, 0);
        if (endpoint == null && !service.silent()) {
            throw new InputException("SERVICE " + service.endpoint() + " is not bound to an address");
        }
        List<Batch> answer = endpoint == null ? List.of(execution.emptyRow) : wholeAnswers.get(endpoint);
        if (answer != null || endpoint == null) {
            return requireNonNull(answer);
        }
        long[] bytes = {keptBytes};
        boolean whole = keys.isEmpty();
        try {
            answer = client.ask(endpoint.stringValue(), keys, input, more -> memory.require(bytes[0] += more));
        } catch (QueryInterruptedException | Budget.TooLargeException ownLimit) {
            throw ownLimit;
        } catch (RDF4JException | InputException failure) {
            if (!service.silent()) {
                throw failure;
            }
            answer = List.of(execution.emptyRow);
            whole = true;
        }
        if (whole) {
            wholeAnswers.put(endpoint, answer);
            keptBytes = bytes[0];
        }
        return answer;
    }
}
