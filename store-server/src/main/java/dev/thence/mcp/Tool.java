package dev.thence.mcp;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.thence.Regime;
import dev.thence.io.write.Format;
import dev.thence.io.write.TermFormatter;
import dev.thence.job.ExplainJob;
import dev.thence.job.Job;
import dev.thence.job.QueryJob;
import dev.thence.job.SchemaJob;
import dev.thence.job.SparqlRequest;
import dev.thence.job.UpdateJob;
import dev.thence.job.ValidateJob;
import io.modelcontextprotocol.spec.McpSchema;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.eclipse.rdf4j.model.util.Values;
import org.jspecify.annotations.Nullable;

/** The tools that an agent has. Each is one of the jobs that commands run, and so needs the rights that that job's effect does. */
public enum Tool {
    SCHEMA(
            "Lists the classes and properties in use, with their labels and counts. Call this first, to learn what can be asked.",
            "regime?") {
        @Override
        Job job(Arguments in) {
            return new SchemaJob(requireNonNullElse(in.regime(), Regime.SIMPLE), Format.TABLE);
        }
    },
    SEARCH(
            "Finds the resources whose text has some words, best first. Use it to learn the IRI of something that you know by name.",
            "words") {
        @Override
        Job job(Arguments in) {
            String query = """
                    PREFIX search: <http://www.openrdf.org/contrib/lucenesail#>
                    SELECT ?resource ?property ?text {
                      ?resource search:matches [ search:query ?words ; search:property ?property ; search:literal ?text ; search:score ?score ]
                    } ORDER BY DESC(?score) LIMIT 20""";
            return new QueryJob(
                    SparqlRequest.of(
                            query,
                            Regime.SIMPLE,
                            Map.of("words", TermFormatter.full(Values.literal(in.text("words"))))),
                    Format.TSV,
                    false,
                    false);
        }
    },
    QUERY(
            "Runs a SPARQL query. The store's prefixes need no declaring. A long answer is cut, so use LIMIT and aggregates.",
            "query",
            "regime?") {
        @Override
        Job job(Arguments in) {
            return new QueryJob(SparqlRequest.of(in.text("query"), in.regimeOfQueries(), Map.of()), null, false, false);
        }
    },
    DESCRIBE("Gives the triples that a resource is the subject or the object of, in Turtle.", "resource", "regime?") {
        @Override
        Job job(Arguments in) {
            String resource = in.text("resource").strip().replaceFirst("^(https?://\\S+|urn:\\S+)$", "<$1>");
            return new QueryJob(
                    SparqlRequest.of("DESCRIBE ?resource", in.regimeOfQueries(), Map.of("resource", resource)),
                    Format.TURTLE,
                    false,
                    false);
        }
    },
    EXPLAIN("Says whether a triple holds, and proves it from the triples that were asserted.", "triple", "regime?") {
        @Override
        Job job(Arguments in) {
            return new ExplainJob(in.text("triple"), in.regime(), false, ExplainJob.Style.TEXT);
        }
    },
    VALIDATE(
            "Validates the data against SHACL shapes: the store's own, unless others are given.",
            "shapes?",
            "regime?") {
        @Override
        Job job(Arguments in) {
            return new ValidateJob(
                    in.text("shapes").isBlank() ? null : in.text("shapes"), in.regime(), "", "", Format.TABLE, false);
        }
    },
    UPDATE("Runs a SPARQL update, as one transaction.", "update") {
        @Override
        Job job(Arguments in) {
            return new UpdateJob(
                    SparqlRequest.of(in.text("update"), in.regimeOfQueries(), Map.of()), Map.of(), List.of());
        }
    };

    /** What a call was given. The usual regime is the server's, or null for the store's own. */
    record Arguments(Map<String, Object> given, @Nullable Regime usual) {
        String text(String name) {
            return Objects.toString(given.get(name), "");
        }

        @Nullable
        Regime regime() {
            return text("regime").isEmpty() ? null : Regime.parse(text("regime"));
        }

        @Nullable
        Regime regimeOfQueries() {
            return regime() == null ? usual : regime();
        }
    }

    private static final Map<String, String> ARGUMENTS = Map.of(
            "regime",
                    "Which inferences count: simple for none, rdf, rdfs, owl-rl, or rules for the store's own rules too.",
            "words", "The words, in Lucene's syntax. Any form of a word matches, and word* matches its start.",
            "query", "A SELECT, ASK, CONSTRUCT or DESCRIBE query.",
            "resource", "An IRI, or a prefixed name.",
            "triple", "The triple in Turtle, such as :honeybee a :Animal",
            "shapes", "Shapes in Turtle, with their prefixes.",
            "update", "One or more operations, parted by semicolons.");

    private final String description;

    @SuppressWarnings("ImmutableEnumChecker")
    private final List<String> parameters;

    /** A parameter that ends in a question mark may be left out. */
    Tool(String description, String... parameters) {
        this.description = description;
        this.parameters = List.of(parameters);
    }

    abstract Job job(Arguments in);

    boolean writes() {
        return this == UPDATE;
    }

    McpSchema.Tool declaration() {
        Map<String, Object> properties = new LinkedHashMap<>();
        parameters.stream()
                .map(name -> name.replace("?", ""))
                .forEach(name -> properties.put(
                        name, Map.of("type", "string", "description", requireNonNull(ARGUMENTS.get(name)))));
        Map<String, Object> schema = Map.of(
                "type",
                "object",
                "properties",
                properties,
                "required",
                parameters.stream().filter(name -> !name.endsWith("?")).toList(),
                "additionalProperties",
                false);
        return McpSchema.Tool.builder(toString(), schema)
                .description(description)
                .annotations(McpSchema.ToolAnnotations.builder()
                        .readOnlyHint(!writes())
                        .openWorldHint(false)
                        .build())
                .build();
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
