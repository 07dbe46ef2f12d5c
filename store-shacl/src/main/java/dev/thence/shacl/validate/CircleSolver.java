package dev.thence.shacl.validate;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Reaches verdicts for shapes that refer to one another in a circle.
 *
 * <p>A <i>question</i> is a shape and a node. Each starts open. It fails if it does so even when every open question is
 * taken in its favour, and it conforms if it does so even when all are taken against it. Whatever asked it is then tried
 * again. What stays open to the end is undecided. Without negation this is the greatest fixpoint, and with negation the
 * answers still do not depend on the order of the work.
 */
final class CircleSolver {
    /** A new question is tried at once, as most are quickly decided. Past this depth it waits its turn. */
    private static final int MAX_DEPTH = 24;

    private static final int BYTES_PER_QUESTION = 128;

    private static final class Question {
        final BoundShape shape;
        final long node;
        final List<Question> askers = new ArrayList<>(1);
        boolean waiting;
        boolean decided;

        Question(BoundShape shape, long node) {
            this.shape = shape;
            this.node = node;
        }
    }

    private final Validator validator;
    private final boolean monotone;
    private final Map<BoundShape, Long2ObjectMap<Question>> open = new HashMap<>();
    private final Queue<Question> waiting = new ArrayDeque<>();
    private int size;
    private int largest;

    /** The question that is being tried, whether open ones are taken in its favour, and whether it has met any. */
    private @Nullable Question current;

    private boolean hopeful = true;
    private boolean leans;

    CircleSolver(Validator validator, boolean monotone) {
        this.validator = validator;
        this.monotone = monotone;
    }

    /** For a reference from within the circle: whether the node is to count as conforming. */
    boolean test(BoundShape shape, long node, boolean positive) {
        Verdict verdict = current == null ? solve(shape, node) : ask(shape, node, current);
        leans |= verdict == Verdict.UNDECIDED;
        return verdict == Verdict.UNDECIDED ? positive == hopeful : verdict == Verdict.CONFORMS;
    }

    Verdict solve(BoundShape shape, long node) {
        Verdict known = shape.verdicts().of(node);
        if (known != null) {
            return known;
        }
        attempt(pose(shape, node));
        while (!waiting.isEmpty()) {
            Question next = waiting.remove();
            next.waiting = false;
            attempt(next);
        }
        Verdict rest = monotone ? Verdict.CONFORMS : Verdict.UNDECIDED;
        open.forEach((of, questions) ->
                questions.keySet().forEach((long each) -> of.verdicts().put(each, rest)));
        open.clear();
        size = 0;
        return requireNonNull(shape.verdicts().of(node));
    }

    private Long2ObjectMap<Question> openOf(BoundShape shape) {
        return open.computeIfAbsent(shape, key -> new Long2ObjectOpenHashMap<>(4));
    }

    private Question pose(BoundShape shape, long node) {
        if (++size > largest) {
            largest = size;
            validator.data.meter.hold(BYTES_PER_QUESTION);
        }
        Question question = new Question(shape, node);
        openOf(shape).put(node, question);
        return question;
    }

    private Verdict ask(BoundShape shape, long node, Question asker) {
        Verdict known = shape.verdicts().of(node);
        if (known != null) {
            return known;
        }
        Question question = openOf(shape).get(node);
        if (question == null) {
            question = pose(shape, node);
            if (validator.depth() < MAX_DEPTH) {
                attempt(question);
            } else {
                schedule(question);
            }
        }
        if (question.decided) {
            return requireNonNull(shape.verdicts().of(node));
        }
        question.askers.add(asker);
        return Verdict.UNDECIDED;
    }

    private void schedule(Question question) {
        if (!question.waiting && !question.decided) {
            question.waiting = true;
            waiting.add(question);
        }
    }

    private void attempt(Question question) {
        if (question.decided) {
            return;
        }
        Question outer = current;
        boolean outerHopeful = hopeful;
        boolean outerLeans = leans;
        current = question;
        hopeful = true;
        leans = false;
        boolean possible = question.shape.passes(question.node);
        hopeful = false;
        if (!possible || !leans || (!monotone && question.shape.passes(question.node))) {
            question.decided = true;
            question.shape.verdicts().put(question.node, possible ? Verdict.CONFORMS : Verdict.FAILS);
            openOf(question.shape).remove(question.node);
            size--;
            question.askers.forEach(this::schedule);
        }
        current = outer;
        hopeful = outerHopeful;
        leans = outerLeans;
    }
}
