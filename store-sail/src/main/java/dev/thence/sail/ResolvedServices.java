package dev.thence.sail;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import dev.thence.sparql.budget.Budget;
import dev.thence.sparql.exec.batch.ServiceAccess;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.eclipse.rdf4j.common.iteration.CloseableIteration;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.QueryEvaluationException;
import org.eclipse.rdf4j.query.QueryInterruptedException;
import org.eclipse.rdf4j.query.algebra.Service;
import org.eclipse.rdf4j.query.algebra.SingletonSet;
import org.eclipse.rdf4j.query.algebra.Var;
import org.eclipse.rdf4j.query.algebra.evaluation.federation.FederatedService;
import org.eclipse.rdf4j.query.algebra.evaluation.federation.FederatedServiceResolver;
import org.eclipse.rdf4j.query.impl.EmptyBindingSet;

/**
 * Asks the services of one of RDF4J's resolvers. They know nothing of budgets, so each call runs on a thread of its
 * own.
 */
final class ResolvedServices implements ServiceAccess {
    private static final int WAITING_ROWS = 1024;

    private final Supplier<FederatedServiceResolver> resolver;

    /** The way to hand RDF4J's services a query as text. */
    private static final class Request extends Service {
        private static final long serialVersionUID = 1;

        private final String query;

        Request(String address, String query) {
            super(
                    new Var("endpoint", SimpleValueFactory.getInstance().createIRI(address)),
                    new SingletonSet(),
                    query.substring(query.indexOf('{')),
                    Map.of(),
                    null,
                    false);
            this.query = query;
        }

        @Override
        public String getSelectQueryString(Set<String> names) {
            return query;
        }
    }

    ResolvedServices(Supplier<FederatedServiceResolver> resolver) {
        this.resolver = resolver;
    }

    @Override
    public void select(String address, String query, Budget budget, Consumer<BindingSet> out) {
        FederatedService service = resolver.get().getService(address);
        BlockingQueue<Optional<BindingSet>> rows = new ArrayBlockingQueue<>(WAITING_ROWS);
        FutureTask<Boolean> call = new FutureTask<>(() -> {
            try (CloseableIteration<BindingSet> answer =
                    service.select(new Request(address, query), Set.of(), EmptyBindingSet.getInstance(), null)) {
                while (answer.hasNext()) {
                    rows.put(Optional.of(answer.next()));
                }
            } finally {
                rows.offer(Optional.empty());
            }
            return true;
        });
        Thread thread = new Thread(call, "thence-service");
        thread.setDaemon(true);
        thread.start();
        try {
            for (boolean ended = false; !ended; ) {
                budget.check();
                boolean done = call.isDone();
                Optional<BindingSet> row = rows.poll(done ? 0 : 50, TimeUnit.MILLISECONDS);
                ended = row == null ? done : row.isEmpty();
                if (row != null) {
                    row.ifPresent(out);
                }
            }
            call.get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new QueryInterruptedException("the thread was interrupted", e);
        } catch (ExecutionException e) {
            Throwables.throwIfUnchecked(requireNonNull(e.getCause()));
            throw new QueryEvaluationException(e.getCause());
        } finally {
            call.cancel(true);
        }
    }
}
