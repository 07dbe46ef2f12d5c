package dev.thence.http.sparql;

import dev.thence.Regime;
import dev.thence.http.exchange.StoreContext;
import java.util.List;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.Resource;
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

    /**
     * The address that was asked is also described by a blank node. That is how clients such as Comunica tell the
     * description of an endpoint from a file of data that merely mentions one.
     */
    static Model of(StoreContext storeContext, Regime asked) {
        Model model = new LinkedHashModel();
        describe(model, Values.bnode("service"), storeContext.url(), asked, storeContext);
        describe(
                model,
                Values.iri(storeContext.root() + "/sparql#service"),
                storeContext.root() + "/sparql",
                storeContext.usualRegime(),
                storeContext);
        for (Regime regime : Regime.values()) {
            String endpoint = storeContext.root() + "/sparql/" + regime;
            describe(model, Values.iri(endpoint + "#service"), endpoint, regime, storeContext);
        }
        return model;
    }

    private static void describe(
            Model model, Resource service, String endpoint, Regime regime, StoreContext storeContext) {
        model.add(service, RDF.TYPE, SD.SERVICE);
        model.add(service, SD.ENDPOINT, Values.iri(endpoint));
        model.add(service, SD.DEFAULT_ENTAILMENT_REGIME, Values.iri(regime.iri()));
        model.add(service, SD.SUPPORTED_LANGUAGE, SD.SPARQL_11_QUERY);
        if (regime == Regime.OWL_RL) {
            model.add(
                    service,
                    SD.DEFAULT_SUPPORTED_ENTAILMENT_PROFILE,
                    Values.iri("http://www.w3.org/ns/owl-profile/RL"));
        }
        if (!storeContext.commits().isReadOnly()) {
            model.add(service, SD.SUPPORTED_LANGUAGE, SD.SPARQL_11_UPDATE);
        }
        if (storeContext.settings().union()) {
            model.add(service, SD.FEATURE_PROPERTY, SD.UNION_DEFAULT_GRAPH);
        }
        FORMATS.forEach(
                format -> model.add(service, SD.RESULT_FORMAT, Values.iri("http://www.w3.org/ns/formats/" + format)));
    }
}
