package dev.thence.sparql.expr;

import dev.thence.term.Ids;
import dev.thence.term.inline.ValueForm;
import dev.thence.term.xsd.DataValue;
import dev.thence.term.xsd.Decimals;
import dev.thence.term.xsd.ParsedLiteral;
import dev.thence.term.xsd.XsdDateTime;
import dev.thence.term.xsd.XsdDuration;
import java.math.BigDecimal;
import java.util.Optional;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.base.AbstractLiteral;
import org.eclipse.rdf4j.model.base.CoreDatatype;
import org.jspecify.annotations.Nullable;

/** A literal that is known by its value. Most are only passed on to a further function, and never need their text. */
final class ComputedLiteral extends AbstractLiteral implements ParsedLiteral {
    private static final long serialVersionUID = 1;

    private final CoreDatatype.XSD type;

    /** As a {@link DataValue}'s key, except that a decimal may have trailing zeros. */
    final transient Object key;

    /** The value id that it was read from, which says how it is spelled. Without one it has the canonical spelling. */
    private final long id;

    private @Nullable String label;

    ComputedLiteral(CoreDatatype.XSD type, Object key) {
        this.type = type;
        this.key = key;
        this.id = Ids.NONE;
    }

    ComputedLiteral(long valueId) {
        ValueForm form = ValueForm.of(valueId);
        this.type = form.datatype;
        this.key = form.key(valueId);
        this.id = valueId;
    }

    @Override
    public DataValue dataValue() {
        return new DataValue(Literals.space(type), key instanceof BigDecimal number ? Decimals.trimmed(number) : key);
    }

    @Override
    public String getLabel() {
        if (label == null && id != Ids.NONE) {
            label = ValueForm.of(id).label(id);
        } else if (label == null) {
            label = key instanceof Number number
                    ? Numbers.canonical(number)
                    : key instanceof XsdDateTime moment
                            ? moment.format(Literals.space(type))
                            : ((XsdDuration) key).format(type.getIri());
        }
        return label;
    }

    @Override
    public Optional<String> getLanguage() {
        return Optional.empty();
    }

    @Override
    public IRI getDatatype() {
        return type.getIri();
    }

    @Override
    public CoreDatatype getCoreDatatype() {
        return type;
    }
}
