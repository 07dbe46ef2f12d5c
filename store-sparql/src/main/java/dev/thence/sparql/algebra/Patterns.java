package dev.thence.sparql.algebra;

import java.util.function.Predicate;

/** Questions about all that a pattern contains, the patterns of {@code EXISTS} included. */
public final class Patterns {
    private Patterns() {}

    public static boolean anyPart(Pattern pattern, Predicate<Pattern> test) {
        return new Search(test, expression -> false).finds(pattern);
    }

    /** Whether one of its conditions or other whole expressions passes a test. */
    public static boolean anyExpression(Pattern pattern, Predicate<Expression> test) {
        return new Search(part -> false, test).finds(pattern);
    }

    /** Whether it may give other solutions when it is evaluated again, as it does with {@code UUID()} in it. */
    public static boolean isVolatile(Pattern pattern) {
        return !(pattern instanceof Pattern.Triple) && anyExpression(pattern, Expression::isVolatile);
    }

    private static final class Search extends Rewriter {
        private final Predicate<Pattern> ofPattern;
        private final Predicate<Expression> ofExpression;
        private boolean found;

        Search(Predicate<Pattern> ofPattern, Predicate<Expression> ofExpression) {
            this.ofPattern = ofPattern;
            this.ofExpression = ofExpression;
        }

        boolean finds(Pattern pattern) {
            pattern(pattern);
            return found;
        }

        @Override
        public Pattern pattern(Pattern pattern) {
            found = found || ofPattern.test(pattern);
            if (!found) {
                parts(pattern);
            }
            return pattern;
        }

        @Override
        protected Expression expression(Expression expression) {
            found = found || ofExpression.test(expression);
            return super.expression(expression);
        }
    }
}
