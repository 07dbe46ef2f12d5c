package dev.thence.sparql.exec.service;

import dev.thence.InputException;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.exec.batch.ExpandingJoin;
import dev.thence.sparql.exec.batch.MemoryReservation;
import dev.thence.sparql.exec.batch.RequiredOutput;
import dev.thence.sparql.expr.Literals;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.rdf4j.common.iteration.CloseableIteration;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.query.algebra.evaluation.function.TupleFunction;
import org.eclipse.rdf4j.query.algebra.evaluation.function.TupleFunctionRegistry;
import org.jspecify.annotations.Nullable;

/** Joins with the tuples of a function that has been registered with RDF4J. */
public final class TupleCall extends ExpandingJoin {
    private final TupleFunction function;
    private final int arguments;
    private final MemoryReservation memory;
    private Iterator<List<? extends Value>> tuples = Collections.emptyIterator();

    public TupleCall(Execution execution, Pattern.TupleCall call, RequiredOutput required) {
        super(
                execution,
                Stream.<@Nullable Term>concat(call.arguments().stream(), call.results().stream())
                        .toList(),
                required);
        this.function = TupleFunctionRegistry.getInstance()
                .get(call.iri())
                .orElseThrow(() -> new InputException("unknown function <" + call.iri() + ">"));
        this.arguments = call.arguments().size();
        this.memory = new MemoryReservation(execution);
    }

    @Override
    public void start() {
        List<List<? extends Value>> all = new ArrayList<>();
        Value[] terms = IntStream.range(0, arguments)
                .mapToObj(this::term)
                .filter(Objects::nonNull)
                .toArray(Value[]::new);
        if (terms.length == arguments) {
            try (CloseableIteration<? extends List<? extends Value>> results =
                    function.evaluate(SimpleValueFactory.getInstance(), terms)) {
                for (long bytes = 0; results.hasNext(); memory.require(bytes)) {
                    all.add(results.next());
                    bytes += all.get(all.size() - 1).stream()
                            .mapToLong(Literals::bytes)
                            .sum();
                }
            }
        }
        tuples = all.iterator();
    }

    @Override
    public boolean advance() {
        if (!tuples.hasNext()) {
            return false;
        }
        List<? extends Value> tuple = tuples.next();
        for (int place = 0; place < match.ids.length; place++) {
            if (place < arguments || place - arguments >= tuple.size() || tuple.get(place - arguments) == null) {
                repeat(place, place);
            } else {
                set(match, place, tuple.get(place - arguments));
            }
        }
        return true;
    }
}
