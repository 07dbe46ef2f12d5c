package dev.thence.semantics;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import dev.thence.InputException;
import dev.thence.Regime;
import dev.thence.io.parse.ReadOptions;
import dev.thence.term.Rdf12;
import dev.thence.term.xsd.DataValue;
import dev.thence.term.xsd.Datatype;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.rdf4j.common.annotation.InternalUseOnly;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.jspecify.annotations.Nullable;

/** The datatypes that are recognised: those whose literals stand for values, and can be ill-typed. */
public final class Datatypes {
    /** The datatypes that RDF 1.2 adds, each with a sample literal. */
    private static final Map<IRI, Literal> OF_RDF_12 = ImmutableMap.of(
            Rdf12.DIR_LANG_STRING,
            SimpleValueFactory.getInstance().createLiteral("a", "en--ltr"),
            JsonValues.DATATYPE,
            Values.literal("null", JsonValues.DATATYPE));

    private static final Map<Literal, DataValue> PROBES =
            Maps.toMap(Iterables.concat(Datatype.PROBES, OF_RDF_12.values()), probe -> requireNonNull(valueOf(probe)));
    private static final Datatypes ALL = new Datatypes(Datatype.SUPPORTED.keySet());

    /** Under simple entailment not even strings have values. */
    static final Datatypes NOT_EVEN_STRINGS = new Datatypes(Set.of());

    private final Map<IRI, Datatype> recognised = new LinkedHashMap<>(Datatype.SUPPORTED);

    private Datatypes(Collection<IRI> iris) {
        OF_RDF_12.keySet().forEach(iri -> recognised.put(iri, new Datatype(iri, iri, value -> true, text -> true)));
        recognised.keySet().retainAll(iris);
    }

    private static @Nullable DataValue valueOf(Literal literal) {
        Datatype type = Datatype.SUPPORTED.get(literal.getDatatype());
        return type != null
                ? type.value(literal)
                : literal.getDatatype().equals(JsonValues.DATATYPE) ? JsonValues.parse(literal.getLabel()) : null;
    }

    /** The same with {@code rdf:dirLangString}, which RDF 1.2 recognises wherever it does {@code rdf:langString}. */
    @InternalUseOnly
    public Datatypes withDirections() {
        return recognises(RDF.LANGSTRING)
                ? new Datatypes(Sets.union(recognised.keySet(), Set.of(Rdf12.DIR_LANG_STRING)))
                : this;
    }

    /** A literal and its value for each region that the overlaps of these datatypes make. */
    @InternalUseOnly
    public Map<Literal, DataValue> samples() {
        return Maps.filterValues(PROBES, value -> recognised.values().stream().anyMatch(type -> type.contains(value)));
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
            if (!Datatype.SUPPORTED.containsKey(iri) && !OF_RDF_12.containsKey(iri)) {
                throw new InputException(
                        "the datatype <" + iri
                                + "> is not supported: use the XSD types of RDF 1.1, rdf:langString, rdf:XMLLiteral or rdf:JSON");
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
        return recognised.containsKey(literal.getDatatype()) ? valueOf(literal) : null;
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
        return PROBES.values().stream().filter(value -> types.stream().allMatch(type -> contains(type, value)));
    }
}
