package dev.thence.sparql.parse;

import dev.thence.InputException;
import dev.thence.io.csv.CsvTable;
import dev.thence.sparql.algebra.Pattern;
import dev.thence.sparql.algebra.QuadTemplate;
import dev.thence.sparql.algebra.Query;
import dev.thence.sparql.algebra.UpdateOperation;
import dev.thence.sparql.algebra.UpdateOperation.Target;
import dev.thence.sparql.algebra.Variable;
import dev.thence.sparql.budget.Budget;
import dev.thence.sparql.parse.TemplateParser.Use;
import dev.thence.term.validation.TermValidation;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.query.Dataset;
import org.eclipse.rdf4j.query.impl.SimpleDataset;
import org.jspecify.annotations.Nullable;

/** Reads an update request. */
public final class UpdateParser {
    private final TermParser terms;
    private final Lexer in;
    private final Set<String> dataLabels = new HashSet<>();

    private UpdateParser(TermParser terms) {
        this.terms = terms;
        this.in = terms.in;
    }

    /** Throws {@code MalformedQueryException} with the line and column of the first fault */
    public static List<UpdateOperation> parse(String text, @Nullable String base, Prefixes prefixes) {
        return parse(text, base, prefixes, null);
    }

    /** Parses within a request's time and heap. */
    public static List<UpdateOperation> parse(
            String text, @Nullable String base, Prefixes prefixes, Budget.@Nullable Meter meter) {
        return parse(text, base, prefixes, meter, null);
    }

    /** The same, and each of a table's rows is a solution that each {@code WHERE} starts from. */
    public static List<UpdateOperation> parse(
            String text,
            @Nullable String base,
            Prefixes prefixes,
            Budget.@Nullable Meter meter,
            @Nullable CsvTable rows) {
        TermParser terms = new TermParser(text, base, prefixes, meter);
        terms.rows = rows;
        try {
            List<UpdateOperation> operations = new UpdateParser(terms).request();
            if (rows != null && !terms.namesColumn) {
                throw new InputException(
                        "the update uses none of the rows' columns, which are ?" + String.join(", ?", rows.names()));
            }
            return operations;
        } catch (StackOverflowError tooDeep) {
            throw terms.in.error(terms.in.start, "the update is nested too deeply");
        }
    }

    private List<UpdateOperation> request() {
        List<UpdateOperation> operations = new ArrayList<>();
        do {
            terms.prologue();
            if (in.kind == Lexer.Kind.END) {
                break;
            }
            terms.forgetVariables();
            operations.add(operation());
        } while (in.accept(";"));
        if (in.kind != Lexer.Kind.END) {
            throw in.expected("\";\" or the end of the update");
        }
        return operations;
    }

    private UpdateOperation operation() {
        if (in.is("INSERT") || in.is("DELETE") || in.is("WITH")) {
            return modify();
        }
        if (!Stream.of("LOAD", "CLEAR", "DROP", "CREATE", "ADD", "COPY", "MOVE").anyMatch(in::is)) {
            throw in.expected("INSERT, DELETE, WITH, LOAD, CLEAR, DROP, CREATE, ADD, COPY, MOVE, PREFIX or BASE");
        }
        String keyword = in.take();
        boolean silent = in.accept("SILENT");
        return switch (keyword) {
            case "LOAD" -> new UpdateOperation.Load(terms.iri(), in.accept("INTO") ? destination(true) : null, silent);
            case "CREATE" -> new UpdateOperation.Create(destination(true), silent);
            case "CLEAR", "DROP" -> clear();
            default -> {
                IRI from = in.accept("DEFAULT") ? null : graph();
                in.expect("TO");
                yield new UpdateOperation.Transfer(
                        from,
                        in.accept("DEFAULT") ? null : destination(false),
                        !keyword.equals("ADD"),
                        keyword.equals("MOVE"));
            }
        };
    }

    private IRI graph() {
        in.accept("GRAPH");
        return terms.iri();
    }

    /** A graph that is to be written to, and so needs a legal name. */
    private IRI destination(boolean needsKeyword) {
        if (needsKeyword && !in.is("GRAPH")) {
            throw in.expected("GRAPH");
        }
        int start = in.start;
        IRI graph = graph();
        String fault = TermValidation.fault(graph);
        if (fault != null) {
            throw in.error(start, fault);
        }
        return graph;
    }

    private UpdateOperation clear() {
        for (Target target : Target.values()) {
            if (in.accept(target.name())) {
                return new UpdateOperation.Clear(target, target == Target.GRAPH ? terms.iri() : null);
            }
        }
        throw in.expected("GRAPH, DEFAULT, NAMED or ALL");
    }

    private List<QuadTemplate> quads(Use use) {
        return new TemplateParser(terms, use, use == Use.INSERT_DATA ? dataLabels : new HashSet<>()).parse();
    }

    private UpdateOperation modify() {
        IRI with = in.accept("WITH") ? terms.iri() : null;
        List<QuadTemplate> delete = List.of();
        boolean deletes = in.accept("DELETE");
        if (deletes) {
            if (with == null && in.accept("DATA")) {
                return modify(quads(Use.DELETE_DATA), List.of(), Pattern.unit(), null, null);
            }
            boolean abbreviated = in.accept("WHERE");
            delete = quads(Use.DELETE);
            if (abbreviated) {
                return modify(
                        delete,
                        List.of(),
                        terms.afterRows(TemplateParser.asPattern(delete, terms.variables)),
                        null,
                        with);
            }
        } else if (!in.is("INSERT")) {
            throw in.expected("DELETE or INSERT");
        }
        boolean inserts = in.accept("INSERT");
        if (!deletes && with == null && in.accept("DATA")) {
            return modify(List.of(), quads(Use.INSERT_DATA), Pattern.unit(), null, null);
        }
        List<QuadTemplate> insert = inserts ? quads(Use.INSERT) : List.of();
        SimpleDataset using = in.is("USING") ? new SimpleDataset() : null;
        while (using != null && in.accept("USING")) {
            if (in.accept("NAMED")) {
                using.addNamedGraph(terms.iri());
            } else {
                using.addDefaultGraph(terms.iri());
            }
        }
        in.expect("WHERE");
        return modify(delete, insert, new PatternParser(terms).where(), using, with);
    }

    private UpdateOperation modify(
            List<QuadTemplate> delete,
            List<QuadTemplate> insert,
            Pattern where,
            @Nullable Dataset using,
            @Nullable IRI with) {
        List<Variable> used =
                terms.variables.named(QuadTemplate.variables(delete).union(QuadTemplate.variables(insert)));
        return new UpdateOperation.Modify(
                delete,
                insert,
                new Query(Query.Form.SELECT, where, used, List.of(), using, Map.of(), terms.variables.list()),
                with);
    }
}
