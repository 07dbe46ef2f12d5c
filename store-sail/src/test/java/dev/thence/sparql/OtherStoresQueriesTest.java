package dev.thence.sparql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thence.Regime;
import dev.thence.sail.ThenceConnection;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.rdf4j.repository.sail.SailRepositoryConnection;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Queries that were written for other stores mean what they do there, or are refused by name. */
class OtherStoresQueriesTest extends SparqlCase {
    private static final String NAMES =
            "PREFIX arq: <urn:x-arq:> PREFIX onto: <http://www.ontotext.com/> PREFIX text: <http://jena.apache.org/text#> "
                    + "PREFIX list: <http://jena.apache.org/ARQ/list#> PREFIX sesame: <http://www.openrdf.org/schema/sesame#> PREFIX bif: <bif:> ";

    @Override
    String answer(String query) {
        return super.answer(NAMES + query);
    }

    @TestFactory
    Stream<DynamicTest> jenasGraphNames() {
        return answers(":a :p 0 . :g { :a :p 1 , 2 } :h { :a :p 2 }", """
SELECT ?o { GRAPH arq:UnionGraph { :a :p ?o } } => o=1; o=2
SELECT ?o { GRAPH arq:DefaultGraph { :a :p ?o } } => o=0
SELECT ?o FROM arq:UnionGraph { :a :p ?o } => o=1; o=2
SELECT ?o FROM arq:DefaultGraph FROM :h { :a :p ?o } => o=0; o=2
SELECT ?o { GRAPH arq:UnionGraph { :a :p+ ?o } } => o=1; o=2
SELECT ?g { GRAPH ?g {} } => g=:g; g=:h
""");
    }

    @Test
    void anUpdateMakesNoGraphOfSuchAName() {
        update(
                NAMES
                        + "INSERT DATA { GRAPH arq:DefaultGraph { :a :p 0 } GRAPH :g { :a :p 1 } } ; INSERT { :a :q ?o } USING arq:UnionGraph WHERE { :a :p ?o }");
        for (String name : List.of("arq:UnionGraph", "onto:implicit")) {
            assertThatThrownBy(() -> update(NAMES + "INSERT DATA { GRAPH " + name + " { :a :p 2 } }"))
                    .hasMessageContaining(name.substring(name.indexOf(':') + 1));
        }
        assertThat(stored()).isEqualTo(":a :p 0; :a :p 1 :g; :a :q 1");
    }

    @TestFactory
    Stream<DynamicTest> graphDbsGraphNames() {
        ((ThenceConnection) ((SailRepositoryConnection) connection).getSailConnection()).setRegime(Regime.RDFS);
        return answers(":p sp :q . :a :p 1 , 2 ; :q 2 , 3", """
SELECT ?o FROM onto:explicit { :a :q ?o } => o=2; o=3
SELECT ?o FROM onto:implicit { :a :q ?o } => o=1
SELECT ?o { GRAPH onto:implicit { :a :q ?o } } => o=1
SELECT ?o FROM onto:explicit FROM onto:implicit { :a :q ?o } => o=1; o=2; o=3
""");
    }

    @TestFactory
    Stream<DynamicTest> propertyFunctions() {
        return answers(
                ":a rdfs:label 'ripe mango'@en ; :note 'lime' ; :has (1 2) ; a :A , :B . :b :note 'mango' . :A sc :B , :C . :B sc :C",
                """
SELECT ?s { ?s text:query 'mango' } => s=:a; s=:b
SELECT ?s { ?s text:query (rdfs:label 'mango' 10) } => s=:a
SELECT ?s ?l { (?s ?score ?l) text:query ('mango' 'lang:en') } => l='ripe mango'@en s=:a
SELECT ?m { :a :has ?list . ?list list:member ?m } => m=1; m=2
SELECT ?m { :a :has/list:member ?m } => m=1; m=2
SELECT * { ?c sesame:directSubClassOf ?d } => c=:A d=:B; c=:B d=:C
SELECT * { :a sesame:directType ?c } => c=:A
""");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "bif:contains",
                "http://www.bigdata.com/rdf/search#search",
                "http://jena.apache.org/ARQ/list#length"
            })
    void anotherFunctionIsRefusedByNameUnlessTheStoreHasItsTriples(String name) {
        String query = "SELECT ?s { ?s <" + name + "> 'mango' }";
        assertThatThrownBy(() -> answer(query)).hasMessageContaining("<" + name + ">");
        given(":a <" + name + "> 'mango'");
        assertThat(answer(query)).isEqualTo("s=:a");
    }
}
