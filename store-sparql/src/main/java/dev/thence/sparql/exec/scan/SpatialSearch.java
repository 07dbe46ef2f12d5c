package dev.thence.sparql.exec.scan;

import dev.thence.geometry.Box;
import dev.thence.search.BoxSearch;
import dev.thence.sparql.exec.batch.BatchRow;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.exec.batch.ExpandingJoin;
import dev.thence.sparql.exec.batch.MemoryReservation;
import dev.thence.sparql.exec.batch.RequiredOutput;
import dev.thence.sparql.expr.SpatialProbe;
import dev.thence.sparql.plan.Operation;
import dev.thence.term.Ids;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Joins each row with the geometry literals that may pass a spatial condition. The index gives candidates by their boxes. A point is tested at
 * once, as the index has all of it. A row's literals come in the order of their ids, so the seeks that follow read forwards.
 */
public final class SpatialSearch extends ExpandingJoin implements BoxSearch.Candidates {
    /** The lowest bit of a candidate, whose other bits are its id. */
    private static final long UNTESTED = 1;

    private final SpatialProbe probe;
    private final BatchRow cursor;
    private final MemoryReservation memory;
    private final LongArrayList candidates = new LongArrayList();
    private int next;

    public SpatialSearch(Execution execution, Operation.SpatialSearch search, RequiredOutput required) {
        super(execution, List.of(search.sought(), search.passed()), required);
        probe = new SpatialProbe(search.condition(), search.position(), execution);
        cursor = new BatchRow(execution, search.given());
        memory = new MemoryReservation(execution);
    }

    @Override
    public void start() {
        candidates.clear();
        next = 0;
        List<Box> windows = probe.start(cursor.at(input, row));
        if (!windows.isEmpty()) {
            execution.geometries().search(windows, this);
            Arrays.sort(candidates.elements(), 0, candidates.size());
        }
    }

    @Override
    public void point(long id, double longitude, double latitude) {
        execution.meter.tick();
        if (probe.accepts(longitude, latitude)) {
            keep(id << 1);
        }
    }

    @Override
    public void other(long id) {
        execution.meter.tick();
        keep(id << 1 | UNTESTED);
    }

    private void keep(long candidate) {
        if (candidates.size() == candidates.elements().length) {
            memory.require(2L * Long.BYTES * candidates.size());
        }
        candidates.add(candidate);
    }

    @Override
    public boolean advance() {
        if (next == candidates.size()) {
            return false;
        }
        long candidate = candidates.getLong(next++);
        match.ids[0] = candidate >> 1;
        match.ids[1] = (candidate & UNTESTED) == 0 ? match.ids[0] : Ids.NONE;
        return true;
    }
}
