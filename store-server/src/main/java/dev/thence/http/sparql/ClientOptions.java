package dev.thence.http.sparql;

import dev.thence.http.exchange.HttpException;
import dev.thence.http.exchange.Parameters;
import dev.thence.http.exchange.StoreContext;
import dev.thence.sparql.algebra.UpdateOperation;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.explanation.Explanation;
import org.eclipse.rdf4j.query.impl.MapBindingSet;

/**
 * The parameters of a query or an update that come from RDF4J's protocol. At RDF4J's own addresses a bad one is
 * refused. Elsewhere clients send parameters of the same names that are meant for other servers, so a bad one is passed
 * over with a warning.
 */
public record ClientOptions(Parameters given, StoreContext storeContext) {
    private <T> Optional<T> read(String name, Supplier<Optional<T>> reader) {
        return storeContext.address().isRdf4j() ? reader.get() : given.ifUnderstood(name, reader);
    }

    String base() {
        return read("baseURI", () -> Optional.of(given.base(storeContext.url())))
                .orElse(storeContext.url());
    }

    void checkLanguage() {
        read("queryLn", () -> {
            if (!given.one("queryLn").orElse("sparql").equalsIgnoreCase("sparql")) {
                throw new HttpException(400, "UNSUPPORTED QUERY LANGUAGE: only SPARQL is spoken here");
            }
            return Optional.empty();
        });
    }

    /**
     * Such as {@code $x=<urn:x>}. A bad one for a variable of these operations is always refused, as without it they
     * would change more.
     */
    public BindingSet bindings(List<UpdateOperation> operations) {
        MapBindingSet bindings = new MapBindingSet();
        for (String name : List.copyOf(given.names())) {
            if (name.startsWith("$")) {
                Supplier<Optional<Value>> term = () -> Optional.ofNullable(given.term(name));
                (mentions(operations, name.substring(1)) ? term.get() : read(name, term))
                        .ifPresent(value -> bindings.setBinding(name.substring(1), value));
            }
        }
        return bindings;
    }

    private static boolean mentions(List<UpdateOperation> operations, String variable) {
        return operations.stream()
                .anyMatch(operation -> operation instanceof UpdateOperation.Modify modify
                        && modify.where().variables().stream()
                                .anyMatch(each -> each.name().equals(variable)));
    }

    /** Whether Thence's own {@code plan=true} is given. */
    boolean wantsPlan() {
        return given.ifUnderstood(
                        "plan",
                        () -> given.one("plan").map(value -> {
                            if (!value.matches("true|false")) {
                                throw new HttpException(400, "it takes true or false");
                            }
                            return value.equals("true");
                        }))
                .orElse(false);
    }

    /** The level of explanation that is asked for in place of the answer. */
    Optional<Explanation.Level> explanation() {
        return read(
                "explain",
                () -> given.one("explain")
                        .filter(name -> !name.isEmpty())
                        .map(name -> Stream.of(Explanation.Level.values())
                                .filter(level -> level.name().equalsIgnoreCase(name))
                                .findFirst()
                                .orElseThrow(() -> new HttpException(
                                        400, "explain takes one of " + List.of(Explanation.Level.values())))));
    }
}
