package dev.thence.sparql.exec;

import static java.util.Objects.requireNonNull;

import dev.thence.sparql.algebra.Expression;
import dev.thence.sparql.algebra.Lists;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.QuadTemplate;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.exec.aggregate.Distinct;
import dev.thence.sparql.exec.aggregate.Group;
import dev.thence.sparql.exec.batch.BuiltOperator;
import dev.thence.sparql.exec.batch.Execution;
import dev.thence.sparql.exec.batch.MapOperator;
import dev.thence.sparql.exec.batch.Operator;
import dev.thence.sparql.exec.batch.Parallel;
import dev.thence.sparql.exec.batch.Pipeline;
import dev.thence.sparql.exec.batch.Profile;
import dev.thence.sparql.exec.batch.RequiredOutput;
import dev.thence.sparql.exec.batch.Subplans;
import dev.thence.sparql.exec.join.DependentJoin;
import dev.thence.sparql.exec.join.EqualityKey;
import dev.thence.sparql.exec.join.Exists;
import dev.thence.sparql.exec.join.HashJoin;
import dev.thence.sparql.exec.join.LateralJoin;
import dev.thence.sparql.exec.join.OptionalJoin;
import dev.thence.sparql.exec.join.Union;
import dev.thence.sparql.exec.path.PathJoin;
import dev.thence.sparql.exec.row.Construct;
import dev.thence.sparql.exec.row.Describe;
import dev.thence.sparql.exec.row.ExpandWeights;
import dev.thence.sparql.exec.row.Extend;
import dev.thence.sparql.exec.row.Filter;
import dev.thence.sparql.exec.row.Slice;
import dev.thence.sparql.exec.scan.EachGraph;
import dev.thence.sparql.exec.scan.LeapfrogJoin;
import dev.thence.sparql.exec.scan.NamedGraphs;
import dev.thence.sparql.exec.scan.RangeSeek;
import dev.thence.sparql.exec.scan.Seek;
import dev.thence.sparql.exec.scan.SpatialSearch;
import dev.thence.sparql.exec.scan.TextSearch;
import dev.thence.sparql.exec.scan.TopSeek;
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
final class OperatorBuilder implements Subplans {

    /** Each morsel has a copy of the operators that are shared, so there is a limit to their number. */
    private static final int MAX_SHARED = 32;

    private final Execution execution;
    private final @Nullable Profile profile;

    OperatorBuilder(Execution execution, @Nullable Profile profile) {
        this.execution = execution;
        this.profile = profile;
    }

    private BuiltOperator assemble(Plan plan, RequiredOutput output) {
        return assemble(plan, output, false);
    }

    @Override
    public BuiltOperator assemble(Plan plan, RequiredOutput output, boolean once) {
        List<Plan.Node> nodes = plan.nodes();
        if (nodes.isEmpty()) {
            return new BuiltOperator(MapOperator.identity(), output);
        }
        Operator[] stages = new Operator[nodes.size()];
        Profile.Actual[] actuals = profile == null ? null : new Profile.Actual[stages.length];
        RequiredOutput required = output;
        int first = stages.length;
        boolean drained = false;
        for (int end = nodes.size(); end > 0; ) {
            int start = once ? sharedFrom(nodes, end) : end;
            BuiltOperator stage = start < end
                    ? shared(new Plan(nodes.subList(start, end)), required)
                    : stage(nodes.get(end - 1), required, once, drained);
            Operation last = nodes.get(end - 1).operation();
            drained = last instanceof Operation.Group
                    || last instanceof Operation.Sort
                    || (drained && !(last instanceof Operation.Slice));
            stages[--first] = stage.operator();
            if (actuals != null) {
                actuals[first] = start < end
                        ? new Profile.Actual()
                        : requireNonNull(profile).of(nodes.get(end - 1));
            }
            required = stage.input();
            end = Math.min(start, end - 1);
        }
        return new BuiltOperator(
                new Pipeline(
                        Arrays.copyOfRange(stages, first, stages.length),
                        actuals == null ? null : Arrays.copyOfRange(actuals, first, stages.length),
                        execution.meter),
                required);
    }

    /**
     * The start of the longest series of operations, up to an end, that can run in parallel and has enough rows for
     * that to pay. It is the end if there is none.
     */
    private int sharedFrom(List<Plan.Node> nodes, int end) {
        int start = end;
        for (int i = end - 1;
                i > 0 && i > end - MAX_SHARED && isShareable(nodes.get(i).operation());
                i--) {
            start = nodes.get(i - 1).rows() >= execution.tuning.parallelRows() ? i : start;
        }
        return execution.dataset.isObserved() ? end : start;
    }

    private static boolean isShareable(Operation operation) {
        return operation instanceof Operation.Seek
                || operation instanceof Operation.Intersect
                || operation instanceof Operation.SpatialTest
                || (operation instanceof Operation.Filter filter
                        && !filter.condition().isVolatile())
                || (operation instanceof Operation.Extend extend
                        && !extend.expression().isVolatile());
    }

    @Override
    public Operator seeks(Operation.Seek seek, RequiredOutput required, long rows) {
        return rows < execution.tuning.parallelRows() || execution.dataset.isObserved()
                ? new Seek(execution, seek, required)
                : new OperatorBuilder(execution, null)
                        .shared(new Plan(List.of(new Plan.Node(seek, (double) rows, 0))), required)
                        .operator();
    }

    private BuiltOperator shared(Plan part, RequiredOutput required) {
        BuiltOperator first = new OperatorBuilder(execution.fork(), profile).assemble(part, required);
        return new BuiltOperator(
                new Parallel(
                        execution,
                        first.operator(),
                        fork -> new OperatorBuilder(fork, profile)
                                .assemble(part, required)
                                .operator()),
                first.input());
    }

    private BuiltOperator stage(Plan.Node node, RequiredOutput required, boolean once, boolean drained) {
        Operation operation = node.operation();
        if (operation instanceof Operation.Seek seek) {
            return new BuiltOperator(
                    new Seek(execution, seek, required),
                    required.and(seek.pattern().scope().mentioned()));
        }
        if (operation instanceof Operation.Intersect join) {
            RequiredOutput input = required;
            for (Pattern.Triple pattern : join.patterns()) {
                input = input.and(pattern.scope().mentioned());
            }
            return new BuiltOperator(new LeapfrogJoin(execution, join, required), input);
        }
        if (operation instanceof Operation.HashJoin join) {
            HashJoin hashing = new HashJoin(execution, join, required, this);
            return new BuiltOperator(
                    join.passed().isEmpty() ? hashing : new DependentJoin(execution, hashing, join.passed()),
                    required.and(join.keys()).and(join.loose()));
        }
        if (operation instanceof Operation.Filter filter) {
            return evaluating(
                    new Filter(execution, filter.condition(), required),
                    filter.condition().isVolatile(),
                    required.and(filter.condition().variables()));
        }
        if (operation instanceof Operation.Extend extend) {
            RequiredOutput input = required.and(extend.expression().variables().with(extend.variable()));
            return evaluating(
                    new Extend(execution, extend, required), extend.expression().isVolatile(), input);
        }
        if (operation instanceof Operation.Group group) {
            return new BuiltOperator(new Group(execution, group, node.rows()), Group.required(group));
        }
        if (operation instanceof Operation.Distinct distinct) {
            return new BuiltOperator(
                    new Distinct(execution, distinct.variables(), required, node.rows(), drained),
                    new RequiredOutput(required.variables().union(distinct.variables()), false));
        }
        if (operation instanceof Operation.Sort sort) {
            RequiredOutput input = required.and(VarSet.of(Lists.map(sort.keys(), Pattern.SortKey::variable)));
            return new BuiltOperator(new Sort(execution, sort, input), input);
        }
        if (operation instanceof Operation.Slice slice) {
            return new BuiltOperator(
                    new Slice(slice, required),
                    new RequiredOutput(required.variables(), slice.offset() > 0 || slice.limit() > 1));
        }
        BuiltOperator nesting = nesting(operation, required, once);
        return nesting != null ? nesting : source(operation, required);
    }

    private BuiltOperator evaluating(Operator operator, boolean isVolatile, RequiredOutput input) {
        return !isVolatile
                ? new BuiltOperator(operator, input)
                : new BuiltOperator(
                        new Pipeline(
                                new Operator[] {new ExpandWeights(execution, input), operator}, null, execution.meter),
                        new RequiredOutput(input.variables(), true));
    }

    private @Nullable BuiltOperator nesting(Operation operation, RequiredOutput required, boolean once) {
        if (operation instanceof Operation.Optional join) {
            BuiltOperator inner = assemble(
                    join.plan(),
                    new RequiredOutput(
                            required.variables().intersect(join.bound()).with(join.rowNumber()), required.counts()));
            return new BuiltOperator(
                    new OptionalJoin(execution, join, required, inner),
                    required.and(inner.input().variables().without(join.rowNumber())));
        }
        if (operation instanceof Operation.Exists exists) {
            Operator inner = assemble(exists.plan(), new RequiredOutput(VarSet.EMPTY, false))
                    .operator();
            return evaluating(new Exists(exists, inner), !exists.repeatable(), required.and(exists.correlated()));
        }
        if (operation instanceof Operation.Lateral join) {
            RequiredOutput input = required.and(join.correlated());
            Operator inner = assemble(
                            join.plan(),
                            new RequiredOutput(input.variables().intersect(join.bound()), required.counts()))
                    .operator();
            // Each row is run alone, as the right side may give other solutions each time.
            return evaluating(new LateralJoin(execution, join, required, inner), true, input);
        }
        if (operation instanceof Operation.TopSeek top) {
            // It counts its rows, so repeats must not be dropped unless one row is all that is wanted.
            RequiredOutput output = new RequiredOutput(required.variables(), required.counts() || top.wanted() > 1);
            return new BuiltOperator(new TopSeek(execution, top, assemble(top.plan(), output)), required);
        }
        if (operation instanceof Operation.EachGraph each) {
            return new BuiltOperator(
                    new EachGraph(
                            execution,
                            each.name(),
                            assemble(each.plan(), required).operator()),
                    required);
        }
        if (!(operation instanceof Operation.Union union)) {
            return null;
        }
        List<Operator> branches = new ArrayList<>();
        VarSet read = VarSet.EMPTY;
        boolean counts = required.counts();
        for (Plan branch : union.branches()) {
            BuiltOperator assembled = assemble(branch, required, once);
            branches.add(assembled.operator());
            read = read.union(assembled.input().variables());
            counts |= assembled.input().counts();
        }
        return new BuiltOperator(new Union(branches), new RequiredOutput(read, counts));
    }

    private BuiltOperator source(Operation operation, RequiredOutput required) {
        if (operation instanceof Operation.RangeSeek seek) {
            RequiredOutput input = required;
            for (Expression condition : seek.conditions()) {
                input = input.and(condition.variables());
            }
            return new BuiltOperator(new RangeSeek(execution, seek, required), input);
        }
        if (operation instanceof Operation.EqualityKey key) {
            return new BuiltOperator(
                    new EqualityKey(execution, key, required),
                    new RequiredOutput(
                            required.variables()
                                    .without(key.variable())
                                    .union(key.expression().variables()),
                            required.counts()));
        }
        if (operation instanceof Operation.Construct construct) {
            return new BuiltOperator(
                    new Construct(execution, construct),
                    new RequiredOutput(QuadTemplate.variables(construct.template()), false));
        }
        if (operation instanceof Operation.Describe describe) {
            return new BuiltOperator(
                    new Describe(execution, describe), new RequiredOutput(VarSet.of(describe.resources()), false));
        }
        if (operation instanceof Operation.Walk walk) {
            return new BuiltOperator(
                    new PathJoin(execution, walk.path(), required),
                    required.and(walk.path().scope().mentioned()));
        }
        if (operation instanceof Operation.NamedGraphs graphs) {
            return new BuiltOperator(
                    new NamedGraphs(execution, graphs.name(), required),
                    required.and(VarSet.EMPTY.with(graphs.name())));
        }
        if (operation instanceof Operation.TextSearch search) {
            return new BuiltOperator(
                    new TextSearch(execution, search.search(), required),
                    required.and(search.search().scope().mentioned()));
        }
        if (operation instanceof Operation.SpatialSearch search) {
            return new BuiltOperator(new SpatialSearch(execution, search, required), required.and(search.given()));
        }
        if (operation instanceof Operation.SpatialTest test) {
            return new BuiltOperator(
                    new Filter(execution, test.condition(), required),
                    required.and(test.condition().variables()));
        }
        if (operation instanceof Operation.Service service) {
            return new BuiltOperator(
                    new ServiceJoin(execution, service.service(), required),
                    required.and(service.service().scope().mentioned()));
        }
        if (operation instanceof Operation.TupleCall call) {
            return new BuiltOperator(
                    new TupleCall(execution, call.call(), required),
                    required.and(call.call().scope().mentioned()));
        }
        return new BuiltOperator(new Values(execution, ((Operation.Values) operation).values()), required);
    }
}
