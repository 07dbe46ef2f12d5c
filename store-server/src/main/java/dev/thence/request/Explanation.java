package dev.thence.request;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.thence.InputException;
import dev.thence.semantics.Fact;
import dev.thence.semantics.Inquiry;
import dev.thence.semantics.Proof;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.StringReader;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.Namespace;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.impl.SimpleNamespace;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.util.Statements;
import org.eclipse.rdf4j.rio.ParserConfig;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.eclipse.rdf4j.rio.RDFParseException;
import org.eclipse.rdf4j.rio.Rio;
import org.eclipse.rdf4j.rio.helpers.BasicParserSettings;
import org.jspecify.annotations.Nullable;

/** Writes why a triple holds. */
public final class Explanation {
    private final Inquiry inquiry;
    private final Notation notation;
    private final Statement triple;
    private final @Nullable Proof proof;

    /** The triple is in Turtle, with the store's prefixes. A blank node is named as the store prints it. */
    public Explanation(Inquiry inquiry, Map<String, String> prefixes, String turtle) {
        this.inquiry = inquiry;
        this.notation = new Notation(prefixes);
        this.triple = parse(turtle, prefixes);
        this.proof = inquiry.explain(triple).orElse(null);
    }

    private static Statement parse(String turtle, Map<String, String> prefixes) {
        Set<Namespace> known = Notation.withStandard(prefixes).entrySet().stream()
                .map(entry -> new SimpleNamespace(entry.getKey(), entry.getValue()))
                .collect(Collectors.toSet());
        ParserConfig config = new ParserConfig()
                .set(BasicParserSettings.NAMESPACES, known)
                .set(BasicParserSettings.PRESERVE_BNODE_IDS, true);
        try {
            Model read = Rio.parse(
                    new StringReader(turtle.strip().replaceFirst("\\.$", "") + " ."),
                    null,
                    RDFFormat.TURTLE,
                    config,
                    SimpleValueFactory.getInstance(),
                    null);
            if (read.size() != 1) {
                throw new InputException("give one triple, as 'SUBJECT PREDICATE OBJECT' in Turtle");
            }
            Statement triple = read.iterator().next();
            return Statements.statement(
                    (Resource) Notation.unlabelled(triple.getSubject()),
                    triple.getPredicate(),
                    Notation.unlabelled(triple.getObject()),
                    null);
        } catch (IOException | RDFParseException e) {
            throw new InputException("the triple is not 'SUBJECT PREDICATE OBJECT' in Turtle: " + e.getMessage());
        }
    }

    public boolean holds() {
        return proof != null;
    }

    private String basis(Proof step) {
        String graphs = step.graphs().stream()
                .map(graph -> graph == null ? "the unnamed graph" : notation.brief(graph))
                .collect(Collectors.joining(", "));
        return step.rule() + (graphs.isEmpty() ? "" : " in " + graphs);
    }

    /** The proof as an indented tree and, with {@code all}, a line for each source. */
    public void writeText(boolean all, PrintStream out) {
        if (proof == null) {
            out.println(notation.brief(Fact.of(triple)) + " does not hold.");
            return;
        }
        tree(proof, "", out);
        if (all) {
            out.println("\nSources:");
            inquiry.sources(triple, source -> tree(source, "  ", out));
        }
    }

    private void tree(Proof step, String indent, PrintStream out) {
        out.println(indent + notation.brief(step.conclusion()) + "  [" + basis(step) + "]");
        step.premises().forEach(premise -> tree(premise, indent + "  ", out));
    }

    /** A Graphviz graph, with arrows from premises to conclusions, and dashed ones from the sources. */
    public void writeDot(boolean all, PrintStream out) {
        out.println("digraph proof {\n  rankdir=BT;\n  node [shape=box];");
        if (proof != null) {
            int[] nodes = {0};
            node(proof, nodes, out);
            if (all) {
                inquiry.sources(
                        triple, source -> out.println("  n" + node(source, nodes, out) + " -> n0 [style=dashed];"));
            }
        }
        out.println("}");
    }

    private int node(Proof step, int[] nodes, PrintStream out) {
        int number = nodes[0]++;
        UnaryOperator<String> quoted =
                text -> text.replace("\\", "\\\\").replace("\"", "\\\"").replace("&", "&amp;");
        out.println("  n" + number + " [label=\"" + quoted.apply(notation.brief(step.conclusion())) + "\\n"
                + quoted.apply(basis(step)) + "\"];");
        step.premises().forEach(premise -> out.println("  n" + node(premise, nodes, out) + " -> n" + number + ";"));
        return number;
    }

    public void writeJson(boolean all, OutputStream out) throws IOException {
        JsonGenerator json = Json.generator(out);
        json.writeStartObject();
        json.writeBooleanField("holds", holds());
        if (proof != null) {
            json.writeFieldName("proof");
            step(proof, json);
        }
        if (all) {
            json.writeArrayFieldStart("sources");
            inquiry.sources(triple, Json.unchecked(source -> step(source, json)));
            json.writeEndArray();
        }
        json.writeEndObject();
        json.writeRaw('\n');
        json.close();
    }

    private static void step(Proof step, JsonGenerator json) throws IOException {
        json.writeStartObject();
        json.writeFieldName("triple");
        Json.fact(json, step.conclusion());
        json.writeStringField("rule", step.rule());
        json.writeArrayFieldStart("graphs");
        for (Resource graph : step.graphs()) {
            if (graph == null) {
                json.writeNull();
            } else {
                Json.term(json, graph);
            }
        }
        json.writeEndArray();
        json.writeArrayFieldStart("premises");
        for (Proof premise : step.premises()) {
            step(premise, json);
        }
        json.writeEndArray();
        json.writeEndObject();
    }
}
