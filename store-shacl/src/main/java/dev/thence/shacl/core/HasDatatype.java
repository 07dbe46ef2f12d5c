package dev.thence.shacl.core;

import dev.thence.shacl.data.Terms;
import dev.thence.shacl.model.Check;
import dev.thence.shacl.model.Constraint;
import dev.thence.term.Ids;
import dev.thence.term.Rdf12;
import dev.thence.term.xsd.DataValue;
import dev.thence.term.xsd.Datatype;
import java.util.function.Function;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.SHACL;
import org.eclipse.rdf4j.model.vocabulary.XSD;

/** {@code sh:datatype}. A literal of a datatype that Thence knows must also be well-formed. */
public record HasDatatype(IRI datatype) implements Constraint {
    @Override
    public IRI component() {
        return SHACL.DATATYPE_CONSTRAINT_COMPONENT;
    }

    @Override
    public String requirement(Function<Value, String> notation) {
        return "be a valid literal of the datatype " + notation.apply(datatype);
    }

    @Override
    public Check bind(Context context) {
        Terms terms = context.data().terms;
        boolean hasForms = Datatype.SUPPORTED.containsKey(datatype)
                && !datatype.equals(XSD.STRING)
                && !datatype.equals(RDF.LANGSTRING);
        return Check.ofEachValue(value -> Ids.isLiteral(value)
                && terms.term(value) instanceof Literal literal
                && Rdf12.datatype(literal).equals(datatype)
                && (!hasForms || DataValue.of(literal) != null));
    }
}
