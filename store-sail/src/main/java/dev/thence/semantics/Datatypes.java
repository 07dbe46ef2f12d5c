package dev.thence.semantics;

import static java.util.Objects.requireNonNull;

import dev.thence.InputException;
import dev.thence.Regime;
import dev.thence.io.parse.ReadOptions;
import dev.thence.term.xsd.DataValue;
import dev.thence.term.xsd.Datatype;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.rdf4j.common.annotation.InternalUseOnly;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.jspecify.annotations.Nullable;

/** The datatypes that are recognised: those whose literals stand for values, and can be ill-typed. */
public final class Datatypes {
    private static final List<DataValue> PROBES = Datatype.PROBES.stream()
            .map(probe -> requireNonNull(
                    requireNonNull(Datatype.SUPPORTED.get(probe.getDatatype())).value(probe)))
            .toList();
    private static final Datatypes ALL = new Datatypes(Datatype.SUPPORTED.keySet());

    /** Under simple entailment not even strings have values. */
    static final Datatypes NOT_EVEN_STRINGS = new Datatypes(Set.of());

    private final Map<IRI, Datatype> recognised = new LinkedHashMap<>(Datatype.SUPPORTED);

    private Datatypes(Collection<IRI> iris) {
        recognised.keySet().retainAll(iris);
    }

    /** The XSD types that RDF 1.1 lists, {@code rdf:langString} and {@code rdf:XMLLiteral}. */
    public static Datatypes all() {
        return ALL;
    }

    /**
     * These, with {@code xsd:string} and {@code rdf:langString}, which are always recognised.
     *
     * @throws InputException if one is not supported
     */
    public static Datatypes of(Collection<IRI> iris) {
        for (IRI iri : iris) {
            if (!Datatype.SUPPORTED.containsKey(iri)) {
                throw new InputException("the datatype <" + iri
                        + "> is not supported: use the XSD types of RDF 1.1, rdf:langString or rdf:XMLLiteral");
            }
        }
        return new Datatypes(Stream.concat(iris.stream(), Stream.of(XSD.STRING, RDF.LANGSTRING))
                .toList());
    }

    /** Reads {@code none}, or a comma-separated list of IRIs and names that start with {@code xsd:} or {@code rdf:}. */
    public static Datatypes parse(String list) {
        return of(Arrays.stream(list.split(",", -1))
                .map(String::strip)
                .filter(name -> !name.isEmpty() && !name.equalsIgnoreCase("none"))
                .map(name -> ReadOptions.absoluteIri(name.replaceAll("^<|>$", "")
                        .replaceFirst("^xsd:", XSD.NAMESPACE)
                        .replaceFirst("^rdf:", RDF.NAMESPACE)))
                .toList());
    }

    /** What a regime recognises unless told otherwise: simple entailment compares literals as terms. */
    public static Datatypes defaultFor(Regime regime) {
        return regime == Regime.SIMPLE ? NOT_EVEN_STRINGS : ALL;
    }

    public Set<IRI> iris() {
        return Collections.unmodifiableSet(recognised.keySet());
    }

    @InternalUseOnly
    public boolean recognises(Value datatype) {
        return datatype instanceof IRI iri && recognised.containsKey(iri);
    }

    /** Null if the literal is ill-typed, or its datatype is not recognised. */
    @InternalUseOnly
    @Nullable
    public DataValue value(Literal literal) {
        Datatype type = recognised.get(literal.getDatatype());
        return type == null ? null : type.value(literal);
    }

    @InternalUseOnly
    public boolean contains(IRI datatype, DataValue value) {
        return requireNonNull(recognised.get(datatype)).contains(value);
    }

    /** Whether any value is of all these datatypes. */
    @InternalUseOnly
    public boolean overlap(Collection<IRI> types) {
        return common(types).findAny().isPresent();
    }

    /** Whether every value that is of all these datatypes is of one more. */
    @InternalUseOnly
    public boolean imply(Collection<IRI> types, IRI other) {
        return common(types).allMatch(value -> contains(other, value));
    }

    private Stream<DataValue> common(Collection<IRI> types) {
        return PROBES.stream().filter(value -> types.stream().allMatch(type -> contains(type, value)));
    }
}
