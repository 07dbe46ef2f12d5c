package dev.thence.query;

import java.util.Arrays;
import org.eclipse.rdf4j.query.algebra.Group;
import org.eclipse.rdf4j.query.algebra.GroupElem;

/** GROUP BY and its aggregates. Groups are found by ids and numbered, and each aggregate keeps a list by number. */
final class Grouping extends Operator {
    private final Operator input;
    private final int number;
    private final Tuples groups;
    private final int[] keySlots;
    private final Aggregate[] aggregates;
    private final int[] resultSlots;
    private int next;
    private int mark;

    Grouping(Evaluation evaluation, Operator input, Group group, Expressions expressions, Scope inner, Scope outer) {
        super(evaluation, "Group", input);
        this.input = input;
        this.number = row.newSlot();
        this.groups = new Tuples(evaluation, inner.slots(group.getGroupBindingNames()));
        this.keySlots = outer.slots(group.getGroupBindingNames());
        Scope after = inner.after(group.getArg());
        this.aggregates = group.getGroupElements().stream()
                .map(element -> new Aggregate(evaluation, element.getOperator(), expressions, after, number))
                .toArray(Aggregate[]::new);
        this.resultSlots = outer.slots(
                group.getGroupElements().stream().map(GroupElem::getName).toList());
    }

    @Override
    void open() {
        mark = row.mark();
        groups.clear();
        Arrays.stream(aggregates).forEach(Aggregate::clear);
        if (keySlots.length == 0) {
            // With no GROUP BY there is one group, even of no solutions.
            groups.add();
        }
        for (input.open(); input.next(); ) {
            int group = keySlots.length == 0 ? 0 : groups.add();
            row.set(number, group);
            for (Aggregate aggregate : aggregates) {
                aggregate.add(group);
            }
        }
        next = 0;
    }

    @Override
    boolean advance() {
        for (row.undo(mark); next < groups.size(); row.undo(mark)) {
            int group = next++;
            boolean agrees = groups.bind(group, keySlots);
            for (int i = 0; agrees && i < aggregates.length; i++) {
                agrees = row.unify(resultSlots[i], aggregates[i].result(group));
            }
            if (agrees) {
                return true;
            }
        }
        return false;
    }
}
