package dev.thence.http;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonGenerator;
import com.google.common.hash.Hashing;
import dev.thence.Regime;
import dev.thence.browse.Description;
import dev.thence.browse.Hierarchy;
import dev.thence.request.CheckReport;
import dev.thence.request.Json;
import dev.thence.request.Notation;
import dev.thence.sail.ThenceSail;
import dev.thence.semantics.Datatypes;
import dev.thence.semantics.Inquiry;
import dev.thence.store.Snapshot;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.rio.helpers.NTriplesUtil;

/** The workbench's files, and the views of the store that only it asks for. Neither is an API for other clients. */
final class WorkbenchRoute {
    /** No inline script or style, and nothing from another origin. */
    private static final String POLICY =
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
                    + "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private static final String OWN = "/dev/thence/workbench/";
    private static final String EDITOR = "/META-INF/resources/webjars/zazuko__yasgui/4.5.0/build/";
    private static final Map<String, String> TYPES =
            Map.of("html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");
    private static final Pattern FILE = Pattern.compile("/workbench/((?:yasgui\\.min|[a-z]+)\\.(?:css|js|svg))");

    private final ThenceSail sail;
    private final Commits commits;

    WorkbenchRoute(ThenceSail sail, Commits commits) {
        this.sail = sail;
        this.commits = commits;
    }

    /** The files hold no data, so they need no token: the page has to be there to ask for one. */
    static boolean isFile(String path) {
        return path.equals("/") || FILE.matcher(path).matches();
    }

    static void sendFile(Exchange exchange) throws IOException {
        exchange.allow("GET", "HEAD");
        Matcher file = FILE.matcher(exchange.path());
        String name = file.matches() ? file.group(1) : "index.html";
        try (InputStream in =
                WorkbenchRoute.class.getResourceAsStream((name.startsWith("yasgui.min") ? EDITOR : OWN) + name)) {
            if (in == null) {
                throw new Refusal(404, "the workbench has no such file");
            }
            byte[] bytes = in.readAllBytes();
            String tag = "W/\"" + Hashing.farmHashFingerprint64().hashBytes(bytes) + "\"";
            exchange.setHeader("Content-Security-Policy", POLICY);
            exchange.setHeader("Referrer-Policy", "no-referrer");
            exchange.setHeader("Cache-Control", "no-cache");
            exchange.setHeader("ETag", tag);
            if (exchange.header("If-None-Match").equals(tag)) {
                exchange.setStatus(304);
                return;
            }
            exchange.setType(requireNonNull(TYPES.get(name.substring(name.lastIndexOf('.') + 1))));
            exchange.out().write(bytes);
        }
    }

    void handle(Exchange exchange) throws IOException {
        exchange.allow("GET", "HEAD");
        exchange.watchClient();
        exchange.setType("application/json");
        JsonGenerator json = Json.generator(exchange.out());
        try (Snapshot snapshot = commits.read(exchange)) {
            String view = exchange.path().substring("/workbench".length());
            switch (view) {
                case "/overview" -> overview(snapshot, json);
                case "/resource" ->
                    new Description(snapshot, exchange.budget, json)
                            .write(resource(exchange.parameter("term").orElse("")));
                case "/classes", "/properties" ->
                    level(exchange, new Hierarchy(snapshot, exchange.budget, json, view.equals("/classes")));
                case "/findings" -> {
                    try (Inquiry inquiry = new Inquiry(snapshot.retain(), exchange.budget)) {
                        new CheckReport(
                                        inquiry,
                                        snapshot.summary().namespaces(),
                                        Regime.RDFS,
                                        Datatypes.all(),
                                        List.of())
                                .writeGroups(json);
                    }
                }
                default -> throw new Refusal(404, "the workbench has no such view");
            }
        }
        json.close();
    }

    private void overview(Snapshot snapshot, JsonGenerator json) throws IOException {
        json.writeStartObject();
        json.writeNumberField("asserted", snapshot.summary().asserted());
        json.writeStringField("regime", sail.getRegime().toString());
        json.writeBooleanField("readOnly", commits.isReadOnly());
        json.writeObjectFieldStart("prefixes");
        for (Map.Entry<String, String> prefix :
                new Notation(snapshot.summary().namespaces()).prefixes().entrySet()) {
            json.writeStringField(prefix.getKey(), prefix.getValue());
        }
        json.writeEndObject();
        json.writeEndObject();
    }

    private static void level(Exchange exchange, Hierarchy hierarchy) throws IOException {
        Optional<String> start = exchange.parameter("complete");
        Optional<String> parent = exchange.parameter("parent");
        int offset = (int) Math.min(Integer.MAX_VALUE, exchange.number("offset").orElse(0L));
        if (start.isPresent()) {
            hierarchy.writeCompletions(start.get());
        } else if (parent.isPresent()) {
            hierarchy.writeChildren(resource(parent.get()), offset);
        } else {
            hierarchy.writeRoots(exchange.parameter("standard").isPresent(), offset);
        }
    }

    private static Value resource(String term) {
        ValueFactory values = SimpleValueFactory.getInstance();
        try {
            return term.startsWith("_:")
                    ? Notation.unlabelled(values.createBNode(term.substring(2)))
                    : NTriplesUtil.parseURI(term, values);
        } catch (IllegalArgumentException e) {
            throw new Refusal(400, "a resource is an absolute IRI in angle brackets, or a blank node's label");
        }
    }
}
