package dev.thence.sparql.parse;

import dev.thence.io.csv.CsvTable;
import dev.thence.sparql.algebra.Constant;
import dev.thence.sparql.algebra.Lists;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.Scope;
import dev.thence.sparql.algebra.Step;
import dev.thence.sparql.algebra.Term;
import dev.thence.sparql.algebra.VarSet;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.algebra.Variables;
import dev.thence.sparql.budget.Budget;
import dev.thence.sparql.parse.Lexer.Kind;
import dev.thence.term.Rdf12;
import dev.thence.term.validation.Iris;
import dev.thence.term.xsd.TypedLiteral;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.base.CoreDatatype;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.jspecify.annotations.Nullable;

/** Reads the prologue, and the terms and variables that the other productions are made of. */
final class TermParser {
    private static final ValueFactory VALUES = SimpleValueFactory.getInstance();

    final Lexer in;
    final Map<String, String> declared = new LinkedHashMap<>();
    private final Prefixes undeclared;
    private Map<String, Variable> named = new HashMap<>();
    Variables variables = new Variables();

    @Nullable
    String base;

    /** The rows that each {@code WHERE} starts from, if there are any. */
    @Nullable
    CsvTable rows;

    /** Whether the text has named a column of those. */
    boolean namesColumn;

    TermParser(String text, @Nullable String base, Prefixes undeclared, Budget.@Nullable Meter meter) {
        this.in = new Lexer(text, meter);
        this.base = base == null || !Iris.isAbsolute(base) ? null : base;
        this.undeclared = undeclared;
    }

    /** Each operation of an update has variables of its own. */
    void forgetVariables() {
        variables = new Variables();
        named = new HashMap<>();
    }

    void prologue() {
        while (in.is("BASE") || in.is("PREFIX") || in.is("VERSION")) {
            if (in.accept("VERSION")) {
                version();
            } else if (in.take().equals("BASE")) {
                base = reference();
            } else if (in.kind == Kind.PREFIXED_NAME && in.text.indexOf(':') == in.text.length() - 1) {
                String prefix = in.take();
                declared.put(prefix.substring(0, prefix.length() - 1), reference());
            } else {
                throw in.expected("a prefix that ends in a colon, such as ex:");
            }
        }
    }

    private void version() {
        if (!in.isShortString()) {
            throw in.expected("a version in quotes, such as \"1.2\"");
        }
        in.strict = in.text.startsWith("1.2");
        in.next();
    }

    /** Refuses a triple term that has this many around it. */
    void checkNesting(int around) {
        if (around >= Rdf12.MAX_DEPTH) {
            throw in.error(in.start, Rdf12.TOO_DEEP);
        }
    }

    /** The predicate of a triple term or of a reified triple, which cannot be a path. */
    Term verb() {
        return in.accept("a") ? new Constant(RDF.TYPE) : variableOrIri();
    }

    /** An IRI, a literal, or a triple term of those. It is inside some number of triple terms. */
    Value data(String expected, int around) {
        if (!in.accept("<<(")) {
            return value(expected);
        }
        checkNesting(around);
        Value term = VALUES.createTriple(
                iri(), in.accept("a") ? RDF.TYPE : iri(), data("an IRI, a literal or a triple term", around + 1));
        in.expect(")>>");
        return term;
    }

    /** The declarations that another server needs in order to read a part of this request. */
    String prologueFor(String part) {
        StringBuilder out = new StringBuilder();
        Set<String> seen = new HashSet<>();
        for (Lexer tokens = new Lexer(part); tokens.kind != Kind.END; tokens.next()) {
            if (tokens.kind == Kind.PREFIXED_NAME) {
                String prefix = tokens.text.substring(0, tokens.text.indexOf(':'));
                out.append(seen.add(prefix) ? "PREFIX " + prefix + ": <" + namespace(prefix) + ">\n" : "");
            } else if (base != null
                    && (tokens.is("IRI")
                            || tokens.is("URI")
                            || (tokens.kind == Kind.IRI && !Iris.isAbsolute(tokens.text)))) {
                out.append(seen.add(":base") ? "BASE <" + base + ">\n" : "");
            }
        }
        return out.toString();
    }

    private String reference() {
        if (in.kind != Kind.IRI) {
            throw in.expected("an IRI between < and >, with no spaces in it");
        }
        if (Iris.isAbsolute(in.text)) {
            return in.take();
        }
        if (base == null) {
            throw in.error(
                    in.start,
                    "found the relative IRI <" + in.text + ">, but expected an absolute one, as there is no BASE");
        }
        return Iris.resolve(base, in.take());
    }

    private String namespace(String prefix) {
        String namespace = declared.get(prefix);
        namespace = namespace == null ? undeclared.namespace(prefix) : namespace;
        if (namespace == null) {
            String known = undeclared.suggested().get().get(prefix);
            throw in.error(
                    in.start,
                    "the prefix " + prefix + ": is not declared. Add PREFIX " + prefix + ": <"
                            + (known == null ? "..." : known) + ">");
        }
        return namespace;
    }

    IRI iri() {
        if (in.kind != Kind.PREFIXED_NAME) {
            return VALUES.createIRI(reference());
        }
        int colon = in.text.indexOf(':');
        return VALUES.createIRI(
                namespace(in.text.substring(0, colon)).concat(in.take().substring(colon + 1)));
    }

    Variable variable() {
        if (in.kind != Kind.VARIABLE) {
            throw in.expected("a variable");
        }
        namesColumn |= rows != null && rows.names().contains(in.text);
        return variable(in.take());
    }

    private Variable variable(String name) {
        return named.computeIfAbsent(name, variables::create);
    }

    /** The rows as {@code VALUES}, or null if there are none. */
    Pattern.@Nullable Values rowsAsValues() {
        CsvTable table = rows;
        if (table == null) {
            return null;
        }
        List<Variable> columns = Lists.map(table.names(), this::variable);
        VarSet all = VarSet.of(columns);
        VarSet filled = VarSet.of(
                columns.stream().filter(column -> table.isFull(column.name())).toList());
        return new Pattern.Values(columns, table.rows(), new Scope(all, filled, all, VarSet.EMPTY));
    }

    /** A pattern that has only triples, joined to the rows if there are any. */
    Pattern afterRows(Pattern triples) {
        Pattern.Values start = rowsAsValues();
        return start == null ? triples : start.then(List.of(new Step.Join(triples)));
    }

    Term variableOrIri() {
        if (in.kind != Kind.VARIABLE && !in.isIri()) {
            throw in.expected("a variable or an IRI");
        }
        return in.kind == Kind.VARIABLE ? variable() : new Constant(iri());
    }

    boolean atValue() {
        return in.isIri() || in.kind == Kind.STRING || in.isNumber() || in.is("TRUE") || in.is("FALSE");
    }

    /** An IRI or a literal. */
    Value value(String expected) {
        if (!atValue()) {
            throw in.expected(expected);
        }
        return switch (in.kind) {
            case STRING -> literal(in.take());
            case INTEGER -> TypedLiteral.of(in.take(), CoreDatatype.XSD.INTEGER);
            case DECIMAL -> TypedLiteral.of(in.take(), CoreDatatype.XSD.DECIMAL);
            case DOUBLE -> TypedLiteral.of(in.take(), CoreDatatype.XSD.DOUBLE);
            case WORD -> (in.take().equals("TRUE") ? Constant.TRUE : Constant.FALSE).value();
            default -> iri();
        };
    }

    private Literal literal(String label) {
        if (in.kind == Kind.LANGUAGE) {
            return VALUES.createLiteral(label, in.take());
        }
        if (!in.accept("^^")) {
            return VALUES.createLiteral(label);
        }
        int start = in.start;
        IRI datatype = iri();
        if (datatype.equals(RDF.LANGSTRING) || (in.strict && datatype.equals(Rdf12.DIR_LANG_STRING))) {
            throw in.error(
                    start,
                    "found the datatype rdf:" + datatype.getLocalName()
                            + ", but expected a language tag in its place, such as @en");
        }
        return TypedLiteral.of(label, datatype.stringValue());
    }

    /** What follows the keyword {@code VALUES}. The older {@code BINDINGS} has no brackets round its variables. */
    Pattern.Values dataBlock(boolean older) {
        List<Variable> columns = new ArrayList<>();
        boolean bracketed = in.accept("(");
        while ((bracketed || older) ? in.kind == Kind.VARIABLE : columns.isEmpty()) {
            int start = in.start;
            Variable column = variable();
            if (columns.contains(column)) {
                throw in.error(start, column + " is listed twice");
            }
            columns.add(column);
        }
        if (bracketed) {
            in.expect(")");
        }
        in.expect("{");
        List<List<@Nullable Value>> rows = new ArrayList<>();
        while (!in.accept("}")) {
            if (bracketed || older) {
                in.expect("(");
            }
            List<@Nullable Value> row = new ArrayList<>(columns.size());
            for (Variable column : columns) {
                row.add(
                        in.accept("UNDEF")
                                ? null
                                : atValue() ? value("") : data("an IRI, a literal or UNDEF for " + column, 0));
            }
            if (bracketed || older) {
                in.expect(")");
            }
            rows.add(row);
        }
        return new Pattern.Values(columns, rows);
    }
}
