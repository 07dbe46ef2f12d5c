package dev.thence.sail;

import dev.thence.InputException;
import dev.thence.StoreException;
import dev.thence.shacl.keep.RefusedCommitException;
import dev.thence.store.ConflictException;
import java.util.function.Supplier;
import org.eclipse.rdf4j.sail.SailConflictException;
import org.eclipse.rdf4j.sail.SailException;

/** Gives the store's failures the types that RDF4J's callers catch. The original stays as the cause. */
final class SailExceptions {
    private SailExceptions() {}

    static <T> T translated(Supplier<T> action) {
        try {
            return action.get();
        } catch (ConflictException e) {
            throw new SailConflictException(e.getMessage(), e);
        } catch (RefusedCommitException e) {
            throw new ShapeViolationException(e);
        } catch (StoreException | InputException e) {
            throw new SailException(e.getMessage(), e);
        }
    }
}
