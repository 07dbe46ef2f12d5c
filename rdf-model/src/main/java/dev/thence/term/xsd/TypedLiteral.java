package dev.thence.term.xsd;

import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.base.CoreDatatype;
import org.eclipse.rdf4j.model.impl.SimpleLiteral;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.jspecify.annotations.Nullable;

/** A literal with a datatype, which parses its text when its value is first asked for. */
public final class TypedLiteral extends SimpleLiteral implements ParsedLiteral {
    private static final long serialVersionUID = 1;
    private static final DataValue NO_VALUE = new DataValue(RDF.NIL, "");
    private static final Map<String, CoreDatatype> XSD_TYPES = Arrays.stream(CoreDatatype.XSD.values())
            .collect(Collectors.toMap(type -> type.getIri().stringValue(), type -> type));

    /** Threads may race to set it. They set equal, immutable values. */
    private transient @Nullable DataValue value;

    private TypedLiteral(String label, CoreDatatype datatype) {
        super(label, datatype);
    }

    public static Literal of(String label, CoreDatatype.XSD datatype) {
        return new TypedLiteral(label, datatype);
    }

    public static Literal of(String label, String datatype) {
        CoreDatatype known = XSD_TYPES.get(datatype);
        ValueFactory values = SimpleValueFactory.getInstance();
        return known == null ? values.createLiteral(label, values.createIRI(datatype)) : new TypedLiteral(label, known);
    }

    @Override
    public @Nullable DataValue dataValue() {
        DataValue known = value;
        if (known == null) {
            known = requireNonNullElse(DataValue.parse(this), NO_VALUE);
            value = known;
        }
        return known.space() == NO_VALUE.space() ? null : known;
    }

    /** What it denotes, if that has been asked for before. */
    public @Nullable DataValue parsedValue() {
        return value;
    }
}
