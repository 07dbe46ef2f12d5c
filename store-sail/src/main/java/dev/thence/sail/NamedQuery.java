package dev.thence.sail;

import dev.thence.InputException;
import dev.thence.io.write.TermFormatter;
import dev.thence.sparql.algebra.Query;
import dev.thence.sparql.parse.Prefixes;
import dev.thence.sparql.parse.QueryParser;
import dev.thence.term.xsd.DataValue;
import dev.thence.term.xsd.Datatype;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.base.CoreDatatype;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.MalformedQueryException;
import org.eclipse.rdf4j.query.impl.MapBindingSet;
import org.jspecify.annotations.Nullable;

/**
 * A query that a store keeps under a name. Its text may declare parameters, each in a comment on a line of its own:
 *
 * <pre>
 * # &#64;param ?plant IRI
 * # &#64;param ?least xsd:decimal 0
 * </pre>
 *
 * The type is {@code IRI} or a datatype. A parameter must be given, unless a default follows its type.
 */
public record NamedQuery(String name, String text) {
    /** A declared parameter. Its type is null if it takes an IRI, and its default if it has none. */
    public record Parameter(
            String name, @Nullable IRI datatype, @Nullable Value otherwise) {
        private Value checked(Value value) {
            boolean fits = datatype == null
                    ? value.isIRI()
                    : value instanceof Literal literal
                            && hasType(literal)
                            && (DataValue.of(literal) != null
                                    || !Datatype.SUPPORTED.containsKey(literal.getDatatype()));
            if (!fits) {
                throw new InputException("the parameter " + name + " takes "
                        + (datatype == null ? "an IRI" : "a literal of the type <" + datatype + ">") + ", and not "
                        + TermFormatter.full(value));
            }
            return value;
        }

        /** A whole number will do for a decimal, and any number for a double. */
        private boolean hasType(Literal literal) {
            CoreDatatype.XSD given = literal.getCoreDatatype().asXSDDatatype().orElse(CoreDatatype.XSD.STRING);
            return literal.getDatatype().equals(datatype)
                    || (XSD.INTEGER.equals(datatype) && given.isIntegerDatatype())
                    || (XSD.DECIMAL.equals(datatype) && given.isDecimalDatatype())
                    || (XSD.DOUBLE.equals(datatype) && given.isNumericDatatype());
        }
    }

    private static final java.util.regex.Pattern NAME =
            java.util.regex.Pattern.compile("[\\p{L}\\p{N}][\\p{L}\\p{N}_.-]{0,79}");
    private static final java.util.regex.Pattern DECLARATION =
            java.util.regex.Pattern.compile("(?m)^[ \\t]*#[ \\t]*@param\\b(.*)");
    private static final java.util.regex.Pattern PARTS =
            java.util.regex.Pattern.compile("[?$](\\S+)\\s+(\\S+)\\s*(.*)");

    /** Throws {@link InputException} unless the name is fit for one. */
    public NamedQuery {
        if (!NAME.matcher(name).matches()) {
            throw new InputException(
                    "a query's name has up to 80 letters, digits, dots, hyphens and underscores, and starts with a letter or a digit");
        }
    }

    /** The parsed query, given the store's prefixes. */
    Query parse(Map<String, String> prefixes) {
        try {
            return QueryParser.parse(text, null, Prefixes.usable(prefixes));
        } catch (MalformedQueryException e) {
            throw new InputException("the query " + name + ": " + e.getMessage());
        }
    }

    /** The declared parameters, given the store's prefixes. */
    public List<Parameter> parameters(Map<String, String> prefixes) {
        Query query = parse(prefixes);
        Map<String, String> all = new HashMap<>(prefixes);
        all.putAll(query.prefixes());
        List<Parameter> parameters = new ArrayList<>();
        for (java.util.regex.MatchResult line :
                DECLARATION.matcher(text).results().toList()) {
            Matcher parts = PARTS.matcher(line.group(1).strip());
            Value type = !parts.matches() || parts.group(2).equalsIgnoreCase("IRI")
                    ? null
                    : QueryParser.term(parts.group(2), Prefixes.usable(all));
            if (!parts.matches() || (type != null && !type.isIRI())) {
                throw new InputException("'" + line.group().strip()
                        + "' declares no parameter. Write # @param ?name TYPE, where the type is IRI or a datatype");
            }
            Value otherwise = parts.group(3).isEmpty() ? null : QueryParser.term(parts.group(3), Prefixes.usable(all));
            Parameter parameter = new Parameter(checkVariable(query, parts.group(1)), (IRI) type, otherwise);
            Optional.ofNullable(otherwise).ifPresent(parameter::checked);
            parameters.add(parameter);
        }
        return parameters;
    }

    private String checkVariable(Query query, String variable) {
        if (query.variables().stream().noneMatch(each -> each.name().equals(variable))) {
            throw new InputException("the query " + name + " has no variable ?" + variable);
        }
        return variable;
    }

    /**
     * The bindings to run the query with: the given terms, which may be for any of its variables, and the defaults.
     *
     * @throws InputException if a parameter is missing, or has a term of another type
     */
    public BindingSet bind(Map<String, ? extends Value> arguments, Map<String, String> prefixes) {
        Query query = parse(prefixes);
        MapBindingSet bindings = new MapBindingSet();
        arguments.forEach((variable, value) -> bindings.setBinding(checkVariable(query, variable), value));
        for (Parameter parameter : parameters(prefixes)) {
            Value value = arguments.containsKey(parameter.name) ? arguments.get(parameter.name) : parameter.otherwise;
            if (value == null) {
                throw new InputException("the query " + name + " needs the parameter " + parameter.name);
            }
            bindings.setBinding(parameter.name, parameter.checked(value));
        }
        return bindings;
    }
}
