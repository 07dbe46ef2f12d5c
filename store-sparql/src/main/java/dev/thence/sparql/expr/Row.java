package dev.thence.sparql.expr;

import dev.thence.term.Ids;
import org.eclipse.rdf4j.model.Value;
import org.jspecify.annotations.Nullable;

/** One solution, as an expression reads it. Variables are given by number. */
public interface Row {
    /** What {@link #id} gives for a value that has not been given an id. */
    long NO_ID = -1;

    /** The row that binds nothing. */
    Row EMPTY = new Row() {
        @Override
        public @Nullable Value value(int variable) {
            return null;
        }

        @Override
        public long id(int variable) {
            return Ids.NONE;
        }
    };

    @Nullable
    Value value(int variable);

    /** The id of a variable's term: {@code Ids.NONE} if it is unbound, or {@link #NO_ID}. Equal ids are equal terms. */
    long id(int variable);
}
