package dev.thence.http.store;

import com.fasterxml.jackson.core.JsonGenerator;
import com.google.common.base.Strings;
import dev.thence.Regime;
import dev.thence.catalog.Catalog;
import dev.thence.http.exchange.Exchange;
import dev.thence.http.exchange.Gate;
import dev.thence.http.exchange.HttpException;
import dev.thence.http.exchange.RequestPath;
import dev.thence.http.exchange.RequestText;
import dev.thence.http.exchange.StoreContext;
import dev.thence.io.write.Json;
import dev.thence.io.write.TermFormatter;
import dev.thence.report.CheckReport;
import dev.thence.report.ShaclReport;
import dev.thence.semantics.Datatypes;
import dev.thence.semantics.Inquiry;
import dev.thence.shacl.Shapes;
import dev.thence.shacl.Validation;
import dev.thence.store.layer.Setting;
import dev.thence.store.layer.Snapshot;
import dev.thence.workbench.Finder;
import dev.thence.workbench.GraphSizes;
import dev.thence.workbench.Hierarchy;
import dev.thence.workbench.ResourceDescription;
import dev.thence.workbench.SnapshotView;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.rio.helpers.NTriplesUtil;

/** The views of a store that only the workbench asks for. They are no API for other clients. */
public final class WorkbenchRoute {
    private static final int RESULTS_OF_SHAPE = 20;

    private final StoreContext storeContext;

    public WorkbenchRoute(StoreContext storeContext) {
        this.storeContext = storeContext;
    }

    public void handle(Exchange exchange) throws IOException {
        String name = storeContext.address().rest();
        boolean labels = name.equals("/labels");
        exchange.allow(labels ? new String[] {"POST"} : new String[] {"GET", "HEAD"});
        List<Value> asked = labels
                ? RequestText.of(exchange, storeContext.limits())
                        .lines()
                        .map(WorkbenchRoute::resource)
                        .toList()
                : List.of();
        exchange.watchClient();
        exchange.setType("application/json");
        exchange.setHeader("Cache-Control", "no-store");
        // A view that is the same under every regime is asked for under none.
        Regime regime = exchange.parameters.regime().orElse(Regime.RULES);
        JsonGenerator json = Json.generator(exchange.out());
        try (Snapshot latest = storeContext.commits().read(exchange);
                Snapshot snapshot = storeContext
                        .store()
                        .under(name.equals("/findings") ? Regime.RULES : regime, latest.retain(), exchange.budget)) {
            SnapshotView view =
                    new SnapshotView(snapshot, snapshot.has(regime) ? regime : Regime.RULES, exchange.budget, json);
            switch (name) {
                case "/overview" -> overview(snapshot, json);
                case "/resource" ->
                    new ResourceDescription(view)
                            .write(resource(exchange.parameters.one("term").orElse("")));
                case "/labels" -> view.writeLabels(asked);
                case "/graphs" -> new GraphSizes(view).write(offset(exchange));
                case "/commonest" ->
                    json.writeString(new Hierarchy(view, true)
                            .commonest()
                            .map(TermFormatter::full)
                            .orElse(""));
                case "/classes", "/properties" -> level(exchange, new Hierarchy(view, name.equals("/classes")));
                case "/search" ->
                    new Finder(storeContext.store(), view, exchange.meter(), offset(exchange))
                            .write(exchange.parameters.one("words").orElse(""), exchange.parameters.has("lucene"));
                case "/shapes" -> results(exchange, snapshot, json);
                case "/findings" -> {
                    try (Inquiry inquiry = new Inquiry(storeContext.store(), snapshot.retain(), exchange.budget)) {
                        new CheckReport(inquiry, Map.of(), regime, Datatypes.defaultFor(regime), List.of())
                                .writeGroups(view::inWords, json);
                    }
                }
                default -> throw new HttpException(404, "the workbench has no such view");
            }
        }
        json.close();
    }

    private void overview(Snapshot snapshot, JsonGenerator json) throws IOException {
        json.writeStartObject();
        json.writeStringField(
                "identity", storeContext.store().feed().state().identity().toString());
        json.writeNumberField("commit", snapshot.summary().commit());
        json.writeNumberField("asserted", snapshot.summary().asserted());
        json.writeStringField("regime", storeContext.usualRegime().toString());
        json.writeStringField("maintained", snapshot.maintained().toString());
        json.writeBooleanField(
                "hasRules", !snapshot.summary().reasoning().rules().isEmpty());
        json.writeBooleanField(
                "hasShapes", !Setting.SHAPES.in(snapshot.summary()).isEmpty());
        json.writeBooleanField("readOnly", storeContext.commits().isReadOnly());
        json.writeStringField("tiles", storeContext.settings().tiles().template());
        json.writeStringField("tilesCredit", storeContext.settings().tiles().credit());
        json.writeObjectFieldStart("prefixes");
        for (Map.Entry<String, String> prefix :
                new TermFormatter(snapshot.summary().namespaces()).prefixes().entrySet()) {
            json.writeStringField(prefix.getKey(), prefix.getValue());
        }
        json.writeEndObject();
        json.writeEndObject();
    }

    /** How the store's shapes apply, and their results: all of them, or those of one resource with their proofs. */
    private void results(Exchange exchange, Snapshot snapshot, JsonGenerator json) throws IOException {
        try (Inquiry inquiry = new Inquiry(storeContext.store(), snapshot.retain(), exchange.budget)) {
            Shapes shapes = inquiry.shapes().orElseGet(() -> Shapes.parse(""));
            Value node = exchange.parameters
                    .one("term")
                    .map(WorkbenchRoute::resource)
                    .orElse(null);
            json.writeStartObject();
            json.writeStringField("regime", shapes.regime().toString());
            json.writeStringField("graph", Objects.toString(shapes.graph(), ""));
            json.writeBooleanField("enforced", shapes.isEnforced());
            json.writeBooleanField("rdf4j", shapes.isInRdf4jShapeGraph());
            try (Validation results = node == null ? inquiry.validate() : inquiry.validate(shapes, node)) {
                new ShaclReport(results, results.prefixes(), false)
                        .explainedBy(node == null ? null : inquiry)
                        .writeGroups(RESULTS_OF_SHAPE, json);
            }
            json.writeEndObject();
        }
    }

    private static void level(Exchange exchange, Hierarchy hierarchy) throws IOException {
        Optional<String> start = exchange.parameters.one("complete");
        Optional<String> parent = exchange.parameters.one("parent");
        int offset = offset(exchange);
        if (start.isPresent()) {
            hierarchy.writeCompletions(start.get());
        } else if (exchange.parameters.has("filter")) {
            hierarchy.writeMatches(
                    exchange.parameters.required("filter"),
                    exchange.parameters.one("iri").orElse(""),
                    offset);
        } else if (parent.isPresent()) {
            hierarchy.writeChildren(resource(parent.get()), offset);
        } else {
            hierarchy.writeRoots(exchange.parameters.one("standard").isPresent(), offset);
        }
    }

    private static int offset(Exchange exchange) {
        return (int)
                Math.min(Integer.MAX_VALUE, exchange.parameters.number("offset").orElse(0L));
    }

    /** Tells the page of a server of many stores which they are, and which it shows. It needs none of them open. */
    public static void stores(Exchange exchange, RequestPath address, Catalog catalog, Gate gate, String run)
            throws IOException {
        exchange.allow("GET", "HEAD");
        try (JsonGenerator json = exchange.json()) {
            String[] names = gate.readable(exchange, catalog).toArray(new String[0]);
            json.writeStartObject();
            json.writeStringField("run", run);
            json.writeBooleanField("many", catalog.only().isEmpty());
            json.writeStringField("current", Strings.nullToEmpty(address.store()));
            json.writeFieldName("names");
            json.writeArray(names, 0, names.length);
            json.writeEndObject();
        }
    }

    private static Value resource(String term) {
        ValueFactory values = SimpleValueFactory.getInstance();
        try {
            return term.startsWith("_:")
                    ? TermFormatter.unlabelled(values.createBNode(term.substring(2)))
                    : NTriplesUtil.parseURI(term, values);
        } catch (IllegalArgumentException e) {
            throw new HttpException(400, "a resource is an absolute IRI in angle brackets, or a blank node's label");
        }
    }
}
