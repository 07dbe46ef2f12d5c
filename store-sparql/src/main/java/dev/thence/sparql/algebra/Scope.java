package dev.thence.sparql.algebra;

/**
 * What a pattern does with variables.
 *
 * @param possible those that some solution may bind
 * @param certain those that every solution binds
 * @param mentioned those that occur in it at all, leaving out the private ones of subqueries
 * @param sensitive those that may not be bound from outside before it runs. For any other variable, that gives the same
 *     solutions as running the pattern alone and joining afterwards.
 */
public record Scope(VarSet possible, VarSet certain, VarSet mentioned, VarSet sensitive) {
    public static final Scope NONE = binding(VarSet.EMPTY);

    static Scope binding(VarSet variables) {
        return new Scope(variables, variables, variables, VarSet.EMPTY);
    }

    /** For an operator that needs all its input, and so cannot take bindings from outside. */
    static Scope closed(VarSet possible, VarSet certain, VarSet mentioned) {
        return new Scope(possible, certain, mentioned, mentioned);
    }

    public Scope then(Step step) {
        if (step instanceof Step.Join join) {
            Scope right = join.pattern().scope();
            return new Scope(
                    possible.union(right.possible),
                    certain.union(right.certain),
                    mentioned.union(right.mentioned),
                    sensitive.union(right.sensitive.minus(certain)));
        }
        VarSet used = step.mentioned();
        VarSet bound = step instanceof Step.LeftJoin optional
                ? optional.pattern().scope().possible
                : step instanceof Step.Extend extend ? VarSet.EMPTY.with(extend.variable()) : VarSet.EMPTY;
        // Extend checks a variable that is bound already, so only what its expression reads is sensitive.
        VarSet read = step instanceof Step.Extend extend ? extend.expression().variables() : used;
        boolean sure = step instanceof Step.Extend extend
                && (extend.expression() instanceof Constant
                        || (extend.expression() instanceof Variable source && certain.contains(source)));
        return new Scope(
                possible.union(bound),
                sure ? certain.union(bound) : certain,
                mentioned.union(used),
                sensitive.union(read.minus(certain)));
    }

    Scope or(Scope other) {
        return new Scope(
                possible.union(other.possible),
                certain.intersect(other.certain),
                mentioned.union(other.mentioned),
                sensitive.union(other.sensitive));
    }
}
