package dev.thence.http.rdf4j;

import dev.thence.InputException;
import dev.thence.Regime;
import dev.thence.http.exchange.Exchange;
import dev.thence.http.exchange.Limits;
import dev.thence.io.parse.Input;
import dev.thence.io.parse.ReadOptions;
import dev.thence.io.parse.Syntax;
import dev.thence.io.read.Loader;
import dev.thence.shacl.Shapes;
import dev.thence.store.layer.Setting;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.Statement;

/**
 * What a store can take from the configuration of an RDF4J or GraphDB repository: its regime, and whether it enforces shapes. A client is told of all
 * else in it that would have made a difference.
 */
final class RepositoryConfig {
    private static final String THENCE_REGIME = "urn:thence:regime";

    /**
     * The kinds of repository and of sail whose work a store does anyway, or that only say how triples are laid out on
     * disk.
     */
    private static final Pattern USUAL_TYPE = Pattern.compile(
            "\\w+:((Free|Monitor)?SailRepository|MonitorRepository|ThenceSail|(Free)?Sail|MemoryStore|NativeStore"
                    + "|LmdbStore|SchemaCachingRDFSInferencer|ForwardChainingRDFSInferencer|DirectTypeHierarchyInferencer|DedupingInferencer|LuceneSail)");

    /** The properties that only hold the configuration together, or name it. */
    private static final Pattern STRUCTURE =
            Pattern.compile("type|label|comment|rep\\.(id|impl)|repository(ID|Impl)|sail\\.impl|sailImpl|delegate");

    private final Map<Setting, String> settings = new LinkedHashMap<>();
    private final Consumer<String> warnings;
    private final Set<String> passedOver = new TreeSet<>();

    private boolean shacl;
    private boolean validationOff;

    private RepositoryConfig(Consumer<String> warnings) {
        this.warnings = warnings;
    }

    /** The settings that the request's body asks for. */
    static Map<Setting, String> read(Exchange exchange, Limits limits) throws IOException {
        RepositoryConfig config = new RepositoryConfig(exchange::warn);
        byte[] text;
        try (InputStream in = exchange.body(Math.min(limits.requestBytes(), 1 << 24), "--max-request-size")) {
            text = in.readAllBytes();
        }
        List<Statement> statements = new ArrayList<>();
        try {
            Loader.read(
                    List.of(new Input("the configuration", "urn:thence:", () -> new ByteArrayInputStream(text))),
                    new ReadOptions()
                            .syntax(Syntax.ofMediaType(exchange.header("Content-Type"))
                                    .orElse(null)),
                    statement -> {
                        exchange.meter().hold(1000);
                        statements.add(statement);
                    });
        } catch (InputException e) {
            exchange.warn("the store has the default settings, as none could be read: " + e.getMessage());
            return Map.of();
        } finally {
            exchange.releaseMemory();
        }
        statements.forEach(config::take);
        if (config.shacl && !config.validationOff) {
            config.settings.put(Setting.SHAPES, Shapes.inRdf4jShapeGraph().stored());
        }
        if (!config.passedOver.isEmpty()) {
            exchange.warn("these parts of the configuration are passed over: " + String.join(", ", config.passedOver));
        }
        return config.settings;
    }

    private void take(Statement statement) {
        // The names in RDF4J's vocabulary follow a slash, and those in the older ones a hash sign.
        String name = statement.getPredicate().getLocalName();
        String value = statement.getObject().stringValue();
        if (statement.getPredicate().stringValue().equals(THENCE_REGIME)) {
            use(Regime.parse(value));
        } else if (name.equals("ruleset")) {
            ruleset(value);
        } else if (name.matches("rep\\.type|repositoryType|sail\\.type|sailType")) {
            if (value.endsWith(":ShaclSail")) {
                shacl = true;
            } else if (!USUAL_TYPE.matcher(value).matches()) {
                warnings.accept("the configuration names " + value
                        + ", which Thence does not have. The store is an ordinary one");
            }
        } else if (name.matches("(shacl\\.)?validationEnabled")) {
            validationOff = value.equals("false");
        } else if (!STRUCTURE.matcher(name).matches()) {
            passedOver.add(name);
        }
    }

    private void ruleset(String name) {
        switch (name.replaceFirst("-(optimized|reduced)$", "")) {
            case "empty" -> use(Regime.SIMPLE);
            case "rdfs" -> use(Regime.RDFS);
            case "owl2-rl" -> use(Regime.OWL_RL);
            case "rdfsplus", "owl-horst", "owl-max" -> {
                use(Regime.OWL_RL);
                warnings.accept(
                        "Thence does not have the ruleset " + name + ". The store uses owl-rl, which is the nearest");
            }
            default -> warnings.accept("Thence does not have the ruleset " + name + ". The store uses rdfs");
        }
    }

    private void use(Regime regime) {
        settings.put(Setting.REGIME, regime.toString());
        if (regime == Regime.OWL_RL) {
            settings.put(Setting.MAINTAIN, regime.toString());
        }
    }
}
