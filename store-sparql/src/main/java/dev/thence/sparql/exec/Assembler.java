package dev.thence.sparql.exec;

import static java.util.Objects.requireNonNull;

import dev.thence.sparql.algebra.Lists;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.QuadTemplate;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.exec.aggregate.Distinct;
import dev.thence.sparql.exec.aggregate.Group;
import dev.thence.sparql.exec.batch.Assembled;
import dev.thence.sparql.exec.batch.Demand;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.exec.batch.Mapping;
import dev.thence.sparql.exec.batch.Operator;
import dev.thence.sparql.exec.batch.Parallel;
import dev.thence.sparql.exec.batch.Pipeline;
import dev.thence.sparql.exec.batch.Profile;
import dev.thence.sparql.exec.batch.Subplans;
import dev.thence.sparql.exec.join.DependentJoin;
import dev.thence.sparql.exec.join.EqualityKey;
import dev.thence.sparql.exec.join.Exists;
import dev.thence.sparql.exec.join.HashJoin;
import dev.thence.sparql.exec.join.OptionalJoin;
import dev.thence.sparql.exec.join.Union;
import dev.thence.sparql.exec.path.PathJoin;
import dev.thence.sparql.exec.row.Construct;
import dev.thence.sparql.exec.row.Describe;
import dev.thence.sparql.exec.row.Extend;
import dev.thence.sparql.exec.row.Filter;
import dev.thence.sparql.exec.row.Repeat;
import dev.thence.sparql.exec.row.Slice;
import dev.thence.sparql.exec.scan.EachGraph;
import dev.thence.sparql.exec.scan.Intersect;
import dev.thence.sparql.exec.scan.NamedGraphs;
import dev.thence.sparql.exec.scan.Seek;
import dev.thence.sparql.exec.scan.TextSearch;
import dev.thence.sparql.exec.scan.Values;
import dev.thence.sparql.exec.service.ServiceJoin;
import dev.thence.sparql.exec.service.TupleCall;
import dev.thence.sparql.exec.sort.Sort;
import dev.thence.sparql.plan.Operation;
import dev.thence.sparql.plan.Plan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes the operators of a plan, from its last to its first, so that each knows what is read of its output. */
final class Assembler implements Subplans {

    /** Each morsel has a copy of the operators that are shared, so there is a limit to their number. */
    private static final int MOST_SHARED = 32;

    private final Execution execution;
    private final @Nullable Profile profile;

    Assembler(Execution execution, @Nullable Profile profile) {
        this.execution = execution;
        this.profile = profile;
    }

    private Assembled assemble(Plan plan, Demand output) {
        return assemble(plan, output, false);
    }

    @Override
    public Assembled assemble(Plan plan, Demand output, boolean once) {
        List<Plan.Node> nodes = plan.nodes();
        if (nodes.isEmpty()) {
            return new Assembled(Mapping.identity(), output);
        }
        Operator[] stages = new Operator[nodes.size()];
        Profile.Actual[] actuals = profile == null ? null : new Profile.Actual[stages.length];
        Demand demand = output;
        int first = stages.length;
        for (int end = nodes.size(); end > 0; ) {
            int start = once ? sharedFrom(nodes, end) : end;
            Assembled stage = start < end
                    ? shared(new Plan(nodes.subList(start, end)), demand)
                    : stage(nodes.get(end - 1), demand, once);
            stages[--first] = stage.operator();
            if (actuals != null) {
                actuals[first] = start < end
                        ? new Profile.Actual()
                        : requireNonNull(profile).of(nodes.get(end - 1));
            }
            demand = stage.input();
            end = Math.min(start, end - 1);
        }
        return new Assembled(
                new Pipeline(
                        Arrays.copyOfRange(stages, first, stages.length),
                        actuals == null ? null : Arrays.copyOfRange(actuals, first, stages.length),
                        execution.meter),
                demand);
    }

    /** The start of the run of operations, up to an end, that has rows enough to share. It is the end if there is none. */
    private int sharedFrom(List<Plan.Node> nodes, int end) {
        int start = end;
        for (int i = end - 1;
                i > 0 && i > end - MOST_SHARED && isShareable(nodes.get(i).operation());
                i--) {
            start = nodes.get(i - 1).rows() >= execution.tuning.parallelRows() ? i : start;
        }
        return execution.dataset.isObserved() ? end : start;
    }

    private static boolean isShareable(Operation operation) {
        return operation instanceof Operation.Seek
                || operation instanceof Operation.Intersect
                || (operation instanceof Operation.Filter filter
                        && !filter.condition().isVolatile())
                || (operation instanceof Operation.Extend extend
                        && !extend.expression().isVolatile());
    }

    @Override
    public Operator seeks(Operation.Seek seek, Demand demand, long rows) {
        return rows < execution.tuning.parallelRows() || execution.dataset.isObserved()
                ? new Seek(execution, seek, demand)
                : new Assembler(execution, null)
                        .shared(new Plan(List.of(new Plan.Node(seek, (double) rows, 0))), demand)
                        .operator();
    }

    private Assembled shared(Plan part, Demand demand) {
        Assembled first = new Assembler(execution.fork(), profile).assemble(part, demand);
        return new Assembled(
                new Parallel(
                        execution,
                        first.operator(),
                        fork -> new Assembler(fork, profile)
                                .assemble(part, demand)
                                .operator()),
                first.input());
    }

    private Assembled stage(Plan.Node node, Demand demand, boolean once) {
        Operation operation = node.operation();
        if (operation instanceof Operation.Seek seek) {
            return new Assembled(
                    new Seek(execution, seek, demand),
                    demand.and(seek.pattern().scope().mentioned()));
        }
        if (operation instanceof Operation.Intersect join) {
            Demand input = demand;
            for (Pattern.Triple pattern : join.patterns()) {
                input = input.and(pattern.scope().mentioned());
            }
            return new Assembled(new Intersect(execution, join, demand), input);
        }
        if (operation instanceof Operation.HashJoin join) {
            HashJoin hashing = new HashJoin(execution, join, demand, this);
            return new Assembled(
                    join.passed().isEmpty() ? hashing : new DependentJoin(execution, hashing, join.passed()),
                    demand.and(join.keys()).and(join.loose()));
        }
        if (operation instanceof Operation.Filter filter) {
            return evaluating(
                    new Filter(execution, filter.condition(), demand),
                    filter.condition().isVolatile(),
                    demand.and(filter.condition().variables()));
        }
        if (operation instanceof Operation.Extend extend) {
            Demand input = demand.and(extend.expression().variables().with(extend.variable()));
            return evaluating(
                    new Extend(execution, extend, demand), extend.expression().isVolatile(), input);
        }
        if (operation instanceof Operation.Group group) {
            return new Assembled(new Group(execution, group, node.rows()), Group.demand(group));
        }
        if (operation instanceof Operation.Distinct distinct) {
            return new Assembled(
                    new Distinct(execution, distinct.variables(), demand, node.rows()),
                    new Demand(demand.variables().union(distinct.variables()), false));
        }
        if (operation instanceof Operation.Sort sort) {
            Demand input = demand.and(VarSet.of(Lists.map(sort.keys(), Pattern.SortKey::variable)));
            return new Assembled(new Sort(execution, sort, input), input);
        }
        if (operation instanceof Operation.Slice slice) {
            return new Assembled(
                    new Slice(slice, demand), new Demand(demand.variables(), slice.offset() > 0 || slice.limit() > 1));
        }
        Assembled nesting = nesting(operation, demand, once);
        return nesting != null ? nesting : source(operation, demand);
    }

    private Assembled evaluating(Operator operator, boolean isVolatile, Demand input) {
        return !isVolatile
                ? new Assembled(operator, input)
                : new Assembled(
                        new Pipeline(new Operator[] {new Repeat(execution, input), operator}, null, execution.meter),
                        new Demand(input.variables(), true));
    }

    private @Nullable Assembled nesting(Operation operation, Demand demand, boolean once) {
        if (operation instanceof Operation.Optional join) {
            Assembled inner = assemble(
                    join.plan(),
                    new Demand(demand.variables().intersect(join.bound()).with(join.rowNumber()), demand.counts()));
            return new Assembled(
                    new OptionalJoin(execution, join, demand, inner),
                    demand.and(inner.input().variables().without(join.rowNumber())));
        }
        if (operation instanceof Operation.Exists exists) {
            Operator inner =
                    assemble(exists.plan(), new Demand(VarSet.EMPTY, false)).operator();
            return evaluating(new Exists(exists, inner), !exists.repeatable(), demand.and(exists.correlated()));
        }
        if (operation instanceof Operation.EachGraph each) {
            return new Assembled(
                    new EachGraph(
                            execution,
                            each.name(),
                            assemble(each.plan(), demand).operator()),
                    demand);
        }
        if (!(operation instanceof Operation.Union union)) {
            return null;
        }
        List<Operator> branches = new ArrayList<>();
        VarSet read = VarSet.EMPTY;
        boolean counts = demand.counts();
        for (Plan branch : union.branches()) {
            Assembled assembled = assemble(branch, demand, once);
            branches.add(assembled.operator());
            read = read.union(assembled.input().variables());
            counts |= assembled.input().counts();
        }
        return new Assembled(new Union(branches), new Demand(read, counts));
    }

    private Assembled source(Operation operation, Demand demand) {
        if (operation instanceof Operation.EqualityKey key) {
            return new Assembled(
                    new EqualityKey(execution, key, demand),
                    new Demand(
                            demand.variables()
                                    .without(key.variable())
                                    .union(key.expression().variables()),
                            demand.counts()));
        }
        if (operation instanceof Operation.Construct construct) {
            return new Assembled(
                    new Construct(execution, construct),
                    new Demand(QuadTemplate.variables(construct.template()), false));
        }
        if (operation instanceof Operation.Describe describe) {
            return new Assembled(new Describe(execution, describe), new Demand(VarSet.of(describe.resources()), false));
        }
        if (operation instanceof Operation.Walk walk) {
            return new Assembled(
                    new PathJoin(execution, walk.path(), demand),
                    demand.and(walk.path().scope().mentioned()));
        }
        if (operation instanceof Operation.NamedGraphs graphs) {
            return new Assembled(
                    new NamedGraphs(execution, graphs.name(), demand), demand.and(VarSet.EMPTY.with(graphs.name())));
        }
        if (operation instanceof Operation.TextSearch search) {
            return new Assembled(
                    new TextSearch(execution, search.search(), demand),
                    demand.and(search.search().scope().mentioned()));
        }
        if (operation instanceof Operation.Service service) {
            return new Assembled(
                    new ServiceJoin(execution, service.service(), demand),
                    demand.and(service.service().scope().mentioned()));
        }
        if (operation instanceof Operation.TupleCall call) {
            return new Assembled(
                    new TupleCall(execution, call.call(), demand),
                    demand.and(call.call().scope().mentioned()));
        }
        return new Assembled(new Values(execution, ((Operation.Values) operation).values()), demand);
    }
}
