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
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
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
    private final Set<Proof> written = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Statement triple;
    private final @Nullable Proof proof;

    /** The triple is in Turtle, with the store's prefixes. A blank node is named as the store prints it. */
    public Explanation(Inquiry inquiry, Map<String, String> prefixes, String turtle, Regime regime) {
        this.inquiry = inquiry;
        this.notation = new TermFormatter(prefixes);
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
        return term instanceof BNode node
                ? TermFormatter.unlabelled(
                        Values.bnode(Loader.writtenLabel(node).orElse(node.getID())))
                : term;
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
            out.println(notation.brief(triple) + " does not hold.");
            return;
        }
        tree(proof, "", out);
        if (all) {
            out.println("\nSources:");
            inquiry.sources(triple, source -> tree(source, "  ", out));
        }
    }

    private void tree(Proof step, String indent, PrintStream out) {
        List<Proof> premises = premises(step);
        boolean repeated = premises.size() < step.premises().size();
        out.println(indent + FactText.brief(step.conclusion(), notation) + "  [" + basis(step)
                + (repeated ? ", as above]" : "]"));
        premises.forEach(premise -> tree(premise, indent + "  ", out));
    }

    /** A step that several others share is written out only once. */
    private List<Proof> premises(Proof step) {
        return written.add(step) ? step.premises() : List.of();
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
                + quoted.apply(basis(step)) + "\"];");
        premises(step).forEach(premise -> out.println("  n" + node(premise, nodes, out) + " -> n" + number + ";"));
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

    private void step(Proof step, JsonGenerator json) throws IOException {
        json.writeStartObject();
        json.writeFieldName("triple");
        FactText.json(json, step.conclusion());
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
        List<Proof> premises = premises(step);
        if (premises.size() < step.premises().size()) {
            json.writeBooleanField("repeated", true);
        }
        json.writeArrayFieldStart("premises");
        for (Proof premise : premises) {
            step(premise, json);
        }
        json.writeEndArray();
        json.writeEndObject();
    }

    /** All that a store maintains, unless its queries get OWL's inferences and that would leave them out. */
    public static Regime usualRegime(CommitMetadata summary) {
        return Setting.regime(summary) == Regime.OWL_RL && !summary.reasoning().owl() ? Regime.OWL_RL : Regime.RULES;
    }
}
