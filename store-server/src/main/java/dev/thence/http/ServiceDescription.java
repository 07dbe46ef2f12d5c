package dev.thence.http;

import dev.thence.Regime;
import dev.thence.sail.ThenceSail;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.impl.LinkedHashModel;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.SD;

/** The SPARQL 1.1 Service Description: a service for {@code /sparql}, and one for each regime's own address. */
final class ServiceDescription {
    private static final List<String> FORMATS = List.of(
            "SPARQL_Results_JSON",
            "SPARQL_Results_XML",
            "SPARQL_Results_CSV",
            "SPARQL_Results_TSV",
            "Turtle",
            "N-Triples",
            "N-Quads",
            "TriG",
            "RDF_XML",
            "JSON-LD");

    private ServiceDescription() {}

    static Model of(String origin, ThenceSail sail, boolean readOnly) {
        Map<String, Regime> endpoints = new LinkedHashMap<>(Map.of(origin + "/sparql", sail.getRegime()));
        Arrays.stream(Regime.values()).forEach(regime -> endpoints.put(origin + "/sparql/" + regime, regime));
        Model model = new LinkedHashModel();
        endpoints.forEach((endpoint, regime) -> {
            IRI service = Values.iri(endpoint + "#service");
            model.add(service, RDF.TYPE, SD.SERVICE);
            model.add(service, SD.ENDPOINT, Values.iri(endpoint));
            model.add(service, SD.DEFAULT_ENTAILMENT_REGIME, Values.iri(regime.iri()));
            model.add(service, SD.SUPPORTED_LANGUAGE, SD.SPARQL_11_QUERY);
            if (!readOnly) {
                model.add(service, SD.SUPPORTED_LANGUAGE, SD.SPARQL_11_UPDATE);
            }
            if (sail.isUnionDefaultGraph()) {
                model.add(service, SD.FEATURE_PROPERTY, SD.UNION_DEFAULT_GRAPH);
            }
            FORMATS.forEach(format ->
                    model.add(service, SD.RESULT_FORMAT, Values.iri("http://www.w3.org/ns/formats/" + format)));
        });
        return model;
    }
}
