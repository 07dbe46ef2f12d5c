package dev.thence.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.thence.InputException;
import dev.thence.Regime;
import dev.thence.io.parse.Input;
import dev.thence.io.parse.ReadOptions;
import dev.thence.io.parse.Syntax;
import dev.thence.io.read.Loader;
import dev.thence.io.write.Json;
import dev.thence.io.write.TermFormatter;
import dev.thence.semantics.Inquiry;
import dev.thence.semantics.Proof;
import dev.thence.storage.file.CommitMetadata;
import dev.thence.store.layer.Setting;
import dev.thence.term.Rdf12;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.BNode;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Statements;
import org.eclipse.rdf4j.model.util.Values;
import org.jspecify.annotations.Nullable;

/** Writes why a triple holds. */
public final class Explanation {
    private final Inquiry inquiry;
    private final TermFormatter notation;
    private final ProofWriter writer;
    private final Statement triple;
    private final @Nullable Proof proof;

    /** The triple is in Turtle, with the store's prefixes. A blank node is named as the store prints it. */
    public Explanation(Inquiry inquiry, Map<String, String> prefixes, String turtle, Regime regime) {
        this.inquiry = inquiry;
        this.notation = new TermFormatter(prefixes);
        this.writer = new ProofWriter(notation, inquiry);
        this.triple = parse(turtle, prefixes);
        this.proof = inquiry.explain(triple, regime).orElse(null);
    }

    private static Statement parse(String turtle, Map<String, String> prefixes) {
        byte[] text = (new TermFormatter(prefixes).declarations().replace('\n', ' ')
                        + turtle.strip().replaceFirst("\\.$", "") + " .")
                .getBytes(UTF_8);
        List<Statement> read = new ArrayList<>();
        try {
            Loader.read(
                    List.of(new Input("it", "urn:thence:", () -> new ByteArrayInputStream(text))),
                    new ReadOptions().syntax(Syntax.TURTLE),
                    read::add);
        } catch (InputException e) {
            throw new InputException("the triple is not 'SUBJECT PREDICATE OBJECT' in Turtle: "
                    + String.valueOf(e.getMessage()).replaceFirst("^it(, line \\d+)?: ", ""));
        }
        if (read.size() != 1) {
            throw new InputException("give one triple, as 'SUBJECT PREDICATE OBJECT' in Turtle");
        }
        Statement triple = read.get(0);
        return Statements.statement(
                (Resource) stored(triple.getSubject()), triple.getPredicate(), stored(triple.getObject()), null);
    }

    private static Value stored(Value term) {
        return term.isTriple()
                ? Rdf12.map(term, Explanation::stored)
                : term instanceof BNode node
                        ? TermFormatter.unlabelled(
                                Values.bnode(Loader.writtenLabel(node).orElse(node.getID())))
                        : term;
    }

    public boolean holds() {
        return proof != null;
    }

    /** The proof as an indented tree and, with {@code all}, a line for each source. */
    public void writeText(boolean all, PrintStream out) {
        if (proof == null) {
            out.println(notation.brief(triple) + " does not hold.");
            return;
        }
        writer.tree(proof, "", out::println);
        if (all) {
            out.println("\nSources:");
            inquiry.sources(triple, source -> writer.tree(source, "  ", out::println));
        }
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
        out.println("  n" + number + " [label=\"" + quoted.apply(FactText.brief(step.conclusion(), notation)) + "\\n"
                + quoted.apply(writer.basis(step))
                + writer.annotationLines(step).stream()
                        .map(line -> "\\n" + quoted.apply(line))
                        .collect(Collectors.joining())
                + "\"];");
        writer.premises(step)
                .forEach(premise -> out.println("  n" + node(premise, nodes, out) + " -> n" + number + ";"));
        return number;
    }

    public void writeJson(boolean all, OutputStream out) throws IOException {
        JsonGenerator json = Json.generator(out);
        json.writeStartObject();
        json.writeBooleanField("holds", holds());
        if (proof != null) {
            json.writeFieldName("proof");
            writer.json(proof, json);
        }
        if (all) {
            json.writeArrayFieldStart("sources");
            inquiry.sources(triple, Json.unchecked(source -> writer.json(source, json)));
            json.writeEndArray();
        }
        json.writeEndObject();
        json.writeRaw('\n');
        json.close();
    }

    /** All that a store maintains, unless its queries get OWL's inferences and that would leave them out. */
    public static Regime usualRegime(CommitMetadata summary) {
        return Setting.regime(summary) == Regime.OWL_RL && !summary.reasoning().owl() ? Regime.OWL_RL : Regime.RULES;
    }
}
