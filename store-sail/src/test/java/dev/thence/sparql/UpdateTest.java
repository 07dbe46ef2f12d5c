package dev.thence.sparql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thence.Stores;
import dev.thence.Turtle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.query.MalformedQueryException;
import org.eclipse.rdf4j.query.Update;
import org.eclipse.rdf4j.query.UpdateExecutionException;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Updates change what they say, and nothing else. */
class UpdateTest extends SparqlCase {
    /** Each is run on {@code :a :p 1 . :g { :a :p 2 }}. */
    static final String UPDATES = """
INSERT DATA { :b :p 3 ; } => :a :p 1; :a :p 2 :g; :b :p 3
PREFIX base: <http://example.org/> INSERT DATA { GRAPH base:h { base:b :p [] } . } ; => :a :p 1; :a :p 2 :g; :b :p [] :h
DELETE DATA { :a :p 1, 2 } => :a :p 2 :g
DELETE WHERE { GRAPH ?g { ?s :p ?o } } => :a :p 1
DELETE { GRAPH ?to { ?s :p ?o } } WHERE { GRAPH :g { ?s :p ?o } OPTIONAL { ?s :archive ?to } } => :a :p 1; :a :p 2 :g
INSERT { GRAPH ?g { ?s :copy ?o } } WHERE { ?s :p ?o OPTIONAL { ?s :home ?g } } => :a :p 1; :a :p 2 :g
DELETE { ?s :p ?unbound } WHERE { ?s :p ?o } => :a :p 1; :a :p 2 :g
INSERT { ?o :p ?s . ?s ?o ?s . GRAPH ?o { ?s :p 5 } } WHERE { ?s :p ?o } => :a :p 1; :a :p 2 :g
INSERT { ?s :page ?u } WHERE { ?s :p ?o BIND(IRI('http://example.org/New York') AS ?u) } => :a :p 1; :a :p 2 :g
INSERT { :s :l ?x } WHERE { BIND(STRLANG('a', 'en_US') AS ?x) } => :a :p 1; :a :p 2 :g
DELETE { :a :p ?o } INSERT { :a :p ?n, 1 } WHERE { :a :p ?o BIND(?o + 4 AS ?n) } => :a :p 1; :a :p 2 :g; :a :p 5
INSERT { :a :p ?n } WHERE { :a :p ?o BIND(?o + 2 AS ?n) } ; DELETE DATA { :a :p 1 } => :a :p 2 :g; :a :p 3
WITH :g DELETE { ?s :p ?o } INSERT { ?s :q ?o } WHERE { ?s :p ?o } => :a :p 1; :a :q 2 :g
WITH :h INSERT { ?s :q ?o } WHERE { GRAPH ?g { ?s :p ?o } } => :a :p 1; :a :p 2 :g; :a :q 2 :h
WITH :g INSERT { ?s :q ?o } USING :g WHERE { GRAPH ?g { ?s :p ?o } } => :a :p 1; :a :p 2 :g
INSERT { ?s :q ?o } USING :g WHERE { ?s :p ?o } => :a :p 1; :a :p 2 :g; :a :q 2
CLEAR DEFAULT => :a :p 2 :g
DROP NAMED => :a :p 1
DROP SILENT ALL => none
CLEAR GRAPH :absent ; CREATE GRAPH :h ; CREATE SILENT GRAPH :g => :a :p 1; :a :p 2 :g
ADD :g TO DEFAULT => :a :p 1; :a :p 2; :a :p 2 :g
COPY DEFAULT TO GRAPH :g => :a :p 1; :a :p 1 :g
MOVE :g TO :h => :a :p 1; :a :p 2 :h
MOVE :g TO :g => :a :p 1; :a :p 2 :g
LOAD SILENT <file:///no/such/file.ttl> INTO GRAPH :g => :a :p 1; :a :p 2 :g
INSERT DATA { :s :name . } => malformed
INSERT DATA { ?s :p 1 } => malformed
DELETE DATA { [] :p 1 } => malformed
DELETE { _:b :p ?o } WHERE { } => malformed
INSERT DATA { _:b :p 1 } ; INSERT DATA { _:b :p 2 } => malformed
CLEAR ALL CLEAR ALL => malformed
""";

    @TestFactory
    Stream<DynamicTest> updates() {
        return table(UPDATES, row -> {
            connection.clear();
            given(":a :p 1 . :g { :a :p 2 }");
            if (row[1].equals("malformed")) {
                assertThatThrownBy(() -> update(row[0]))
                        .isInstanceOf(MalformedQueryException.class)
                        .hasMessageMatching("line 1, column \\d+: .*");
            } else {
                update(row[0]);
                assertThat(stored()).isEqualTo(row[1]);
            }
        });
    }

    @Test
    void anUnboundGraphDeletesNothingUnderTheUnionEither() {
        sail.setUnionDefaultGraph(true);
        given(":g1 { :a :status 'old' } :g2 { :a :status 'old' }");
        update(
                "DELETE { GRAPH ?to { ?s :status ?o } } WHERE { GRAPH :g1 { ?s :status ?o } OPTIONAL { ?s :archive ?to } }");
        assertThat(stored()).isEqualTo(":a :status 'old' :g1; :a :status 'old' :g2");
        update("DELETE WHERE { ?s :status ?o }");
        assertThat(stored()).isEqualTo("none");
    }

    @Test
    void eachSolutionHasBlankNodesOfItsOwn() {
        update("INSERT { _:b :p ?x ; :q ?x } WHERE { VALUES ?x { 1 2 } }");
        assertThat(answer("SELECT ?x ?y { ?b :p ?x ; :q ?y }")).isEqualTo("x=1 y=1; x=2 y=2");
    }

    @Test
    void aRequestThatFailsLeavesNothing() {
        given(":g { :a :p 1 }");
        assertThatThrownBy(() -> update("INSERT DATA { :b :p 2 } ; CREATE GRAPH :g"))
                .isInstanceOf(UpdateExecutionException.class)
                .hasMessageContaining("exists already");
        assertThat(stored()).isEqualTo(":a :p 1 :g");
    }

    @Test
    void anIllegalTermIsNotStoredButOneThatIsStoredCanBeMoved() {
        IRI illegal = SimpleValueFactory.getInstance().createIRI("http://example.org/New York");
        Update insert = connection.prepareUpdate(PREFIXES + "INSERT { :a :p ?o } WHERE { }");
        insert.setBinding("o", illegal);
        insert.execute();
        assertThat(stored()).isEqualTo("none");
        Stores.commit(
                sail.store(),
                List.of(),
                List.of(SimpleValueFactory.getInstance().createStatement(Turtle.iri("a"), Turtle.iri("p"), illegal)));
        update("DELETE { ?s :p ?o } INSERT { ?s :q ?o } WHERE { ?s :p ?o }");
        assertThat(answer("SELECT ?p (STR(?o) AS ?t) { ?s ?p ?o }")).isEqualTo("p=:q t='http://example.org/New York'");
    }

    @Test
    void loadReadsAFileIntoAGraph(@TempDir Path folder) throws IOException {
        update("LOAD <"
                + Files.writeString(folder.resolve("a.ttl"), Turtle.expand(":a :p 1 ."))
                        .toUri() + "> INTO GRAPH :g");
        update("LOAD SILENT <"
                + Files.writeString(folder.resolve("b.ttl"), Turtle.expand(":b :p 2 . oops"))
                        .toUri() + ">");
        assertThat(stored()).isEqualTo(":a :p 1 :g");
    }
}
