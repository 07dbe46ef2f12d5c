package dev.thence.rdf12;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Regime;
import dev.thence.Run;
import dev.thence.Turtle;
import dev.thence.http.Served;
import dev.thence.store.Store;
import dev.thence.store.layer.Snapshot;
import dev.thence.term.Ids;
import dev.thence.term.Rdf12;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.jena.rdfconnection.RDFConnection;
import org.apache.jena.rdfconnection.RDFConnectionRemote;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.sparql.util.IsoMatcher;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.query.QueryResults;
import org.eclipse.rdf4j.repository.RepositoryConnection;
import org.eclipse.rdf4j.repository.http.HTTPRepository;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Annotations through all that a user does with a store. */
class AnnotationsTest {
    private static final String DATA = """
            :Bee sc :Insect {| :source :atlas ; :year 1998 |} .
            :maya a :Bee ~ :sighting {| :source :ann ; rdfs:comment "seen on the heather"@en--ltr |} .
            << :maya a :Wasp >> :source :bob .
            :ann :doubts <<( :bob :says <<( :maya :weighs 1.50 )>> )>> .
            """;

    @TempDir
    Path folder;

    private Path store;

    @BeforeEach
    void load() throws IOException {
        store = folder.resolve("store");
        Run.thence("load", store, file("data.ttl", DATA)).ok();
    }

    private Path file(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), Turtle.expand(text));
    }

    private List<String> rows(String query) {
        return Run.thence("query", store, "--regime", "rules", "--format", "tsv", Turtle.expand(query))
                .ok()
                .lines()
                .skip(1)
                .map(row -> row.replaceAll("<http://example.org/(\\w+)>", ":$1"))
                .toList();
    }

    private void update(String text) {
        Run.thence("update", store, Turtle.expand(text)).ok();
        Run.thence("verify", store).ok();
    }

    @Test
    void aTripleTermIsNotAssertedButItsTermsAreMentioned() {
        assertThat(rows("SELECT ?c { :maya a ?c FILTER(?c != rdfs:Resource) }"))
                .containsExactlyInAnyOrder(":Bee", ":Insect");
        assertThat(rows("SELECT ?p { ?p a rdf:Property FILTER(?p IN (:says, :weighs)) }"))
                .hasSize(2);
        assertThat(rows("SELECT ?c ?who { << :maya a ?c >> :source ?who }"))
                .containsExactlyInAnyOrder(":Bee\t:ann", ":Wasp\t:bob");
        assertThat(rows("SELECT ?c { :maya a ?c {| :source [] |} }")).containsExactly(":Bee");
    }

    @Test
    void aPatternInsideATripleTermIsASeek() {
        assertThat(Run.thence(
                                "query",
                                store,
                                "--plan",
                                Turtle.expand("SELECT * { ?who :doubts <<( :bob ?p <<( ?s :weighs ?w )>> )>> }"))
                        .ok())
                .containsPattern("Seek <<\\( :bob")
                .contains("<<( ?s :weighs ?w )>>");
    }

    @Test
    void tripleTermsAreEqualByValueButMatchedAsTerms() {
        String term = "<<( :bob :says <<( :maya :weighs 1.5 )>> )>>";
        assertThat(rows("SELECT ?s { ?s :doubts " + term + " }")).isEmpty();
        assertThat(rows("SELECT ?s { ?s :doubts ?t FILTER(?t = " + term + ") }"))
                .containsExactly(":ann");
        assertThat(rows("SELECT ?s { ?s :doubts ?t { VALUES ?u { " + term + " :x } } FILTER(?t = ?u) }"))
                .containsExactly(":ann");
    }

    @Test
    void aProofSaysWho() {
        assertThat(Run.thence("explain", store, ":maya a :Insect").ok())
                .contains("{| :source :atlas ; :year 1998 |}")
                .containsPattern("~ :sighting \\{\\|.* :source :ann")
                .doesNotContain(":bob");
        assertThat(Run.thence("explain", store, "--format", "json", ":maya a :Insect")
                        .ok())
                .contains("\"annotations\":[", "\"its:dir\":\"ltr\"");
    }

    @Test
    void compactionAndBackupKeepWhatIsInUseAndDropTheRest() throws IOException {
        update("DELETE WHERE { << :maya a :Wasp ~ ?r >> ?p ?o }");
        Run.thence("compact", store).ok();
        Run.thence("backup", store, folder.resolve("copy")).ok();
        store = folder.resolve("copy");
        Run.thence("verify", store).ok();
        assertThat(rows("SELECT ?w { ?x :doubts <<( ?y :says <<( :maya :weighs ?w )>> )>> }"))
                .containsExactly("1.50");
        try (Store opened = Store.open(store);
                Snapshot snapshot = opened.snapshot()) {
            assertThat(snapshot.dictionary().id(Turtle.iri("Wasp"))).isEqualTo(Ids.NONE);
        }
        update("INSERT DATA { << :maya a :Wasp >> :source :cy . _:b :p :o {| :q <<( _:b :p 1 )>> |} }");
        assertThat(rows("SELECT ?who { << ?s a :Wasp >> :source ?who }")).containsExactly(":cy");
        assertThat(rows("SELECT ?n { ?b :p :o {| :q <<( ?b :p ?n )>> |} }")).containsExactly("1");
        update("CLEAR ALL");
    }

    @Test
    void textSearchAndShapesSeeAnnotations() throws IOException {
        assertThat(
                        rows(
                                "PREFIX s: <http://www.openrdf.org/contrib/lucenesail#> SELECT ?c { << :maya a ?c ~ ?r >> . ?r s:matches [ s:query 'heather' ] }"))
                .containsExactly(":Bee");
        Run.thence("shapes", store, file("shapes.ttl", """
                PREFIX sh: <http://www.w3.org/ns/shacl#>
                :Sourced sh:targetSubjectsOf rdf:reifies ;
                  sh:property [ sh:path :source ; sh:minCount 1 ; sh:nodeKind sh:IRI ] ,
                    [ sh:path rdfs:comment ; sh:languageIn ("en") ; sh:datatype rdf:dirLangString ] .
                """), "--enforce").ok();
        update("INSERT DATA { :willy a :Bee {| :source :ann |} }");
        Run refused = Run.thence(
                "update", store, Turtle.expand("INSERT DATA { :flip a :Bee {| :source <<( :a :b :c )>> |} }"));
        assertThat(refused.status()).isNotZero();
        assertThat(refused.err()).contains("<<( :a :b :c )>>");
    }

    @Test
    void rulesReadAndWriteAnnotationsAndFollowDeletes() throws IOException {
        Run.thence("rules", store, file("rules.srl", """
                RULE { ?s ?p ?o } WHERE DATA { << ?s ?p ?o >> :source ?who . ?who a :Trusted }
                RULE { ?x :stings true {| :because ?c |} } WHERE { ?x a :Wasp . :Wasp :has ?c }
                RULE { ?who :doubtsAbout ?s } WHERE { ?who :doubts <<( ?y :says <<( ?s ?p ?o )>> )>> }
                """)).ok();
        assertThat(rows("SELECT * { ?who :doubtsAbout ?s }")).containsExactly(":ann\t:maya");
        update("INSERT DATA { :bob a :Trusted . :Wasp :has :sting , :venom }");
        assertThat(rows("SELECT ?c { :maya :stings true {| :because ?c |} }"))
                .containsExactlyInAnyOrder(":sting", ":venom");
        Run.thence("compact", store).ok();
        assertThat(rows("SELECT ?c { << ?x :stings ?t >> :because ?c }")).hasSize(2);
        assertThat(Run.thence("explain", store, ":maya :stings true").ok()).contains(":bob a :Trusted");
        update("DELETE DATA { :bob a :Trusted }");
        assertThat(rows("SELECT * { << ?x :stings ?t >> . }")).isEmpty();
    }

    @Test
    void owlSeesThatATripleTermIsAProposition() {
        update(
                "PREFIX owl: <http://www.w3.org/2002/07/owl#> INSERT DATA { :Sceptic owl:onProperty :doubts ; owl:someValuesFrom rdfs:Proposition . :cy :doubts 'all' . :Wordy owl:onProperty :doubts ; owl:someValuesFrom rdfs:Literal }");
        Run.thence("maintain", store, "owl-rl").ok();
        assertThat(rows("SELECT ?s ?c { ?s a ?c FILTER(?c IN (:Sceptic, :Wordy)) }"))
                .containsExactlyInAnyOrder(":ann\t:Sceptic", ":cy\t:Wordy");
        assertThat(Run.thence("explain", store, ":ann a :Sceptic").ok()).contains("rdfs:Proposition");
        assertThat(Run.thence("check", store, "--regime", "owl-rl").status()).isLessThan(2);
        update("DELETE WHERE { :ann :doubts ?t }");
    }

    @Test
    void lateralRunsASubqueryForEachRow() {
        update("INSERT DATA { :a a :T ; :n 1, 2, 3 . :b a :T ; :n 5, 4 . :c a :T . GRAPH :g { :a :m 7, 8 } }");
        String best = "{ SELECT ?s ?n { ?s :n ?n } ORDER BY DESC(?n) LIMIT 1 }";
        assertThat(rows("SELECT ?s ?n { ?s a :T LATERAL " + best + " }")).containsExactlyInAnyOrder(":a\t3", ":b\t5");
        assertThat(rows("SELECT ?s ?n { ?s a :T LATERAL { OPTIONAL " + best + " } }"))
                .containsExactlyInAnyOrder(":a\t3", ":b\t5", ":c\t");
        assertThat(rows("SELECT ?s ?n { ?s a :T LATERAL { SELECT ?n { ?s :n ?n } ORDER BY ?n LIMIT 1 } }"))
                .containsExactlyInAnyOrder(":a\t1", ":b\t1", ":c\t1");
        assertThat(
                        rows(
                                "SELECT ?s ?k { ?s a :T LATERAL { SELECT ?s (COUNT(*) AS ?k) { ?s :n [] } GROUP BY ?s } FILTER(?k > 2) }"))
                .containsExactly(":a\t3");
        assertThat(rows("SELECT (COUNT(*) AS ?k) { ?s :n ?n LATERAL { BIND(?n + 1 AS ?m) FILTER(?m > 3) } }"))
                .containsExactly("3");
        assertThat(
                        rows(
                                "SELECT ?g ?n { GRAPH ?g { ?s :m 7 LATERAL { SELECT ?s ?n { ?s :m ?n } ORDER BY DESC(?n) LIMIT 1 } } }"))
                .containsExactly(":g\t8");
    }

    @Test
    void whatSparql11TookKeepsItsMeaning() {
        assertThat(rows("SELECT ?x { BIND(COALESCE(1<<urn:x>, 'a'@en && true) AS ?x) }"))
                .containsExactly("true");
        assertThat(rows("VERSION '1.2' SELECT ?x { BIND(COALESCE('a'@en && true, 0) AS ?x) }"))
                .containsExactly("0");
    }

    @Test
    void rdfXmlStillHasAPropertyNamedAnnotation() throws IOException {
        update("INSERT DATA { :a rdf:annotation 'note' }");
        Path xml = Files.writeString(
                folder.resolve("all.rdf"),
                Run.thence("dump", store, "--format", "rdfxml").ok());
        store = folder.resolve("again");
        Run.thence("load", store, xml).ok();
        assertThat(rows("SELECT ?o { :a rdf:annotation ?o }")).containsExactly("\"note\"");
    }

    @Test
    void jsonLdRefusesATripleTerm() {
        assertThat(Run.thence("dump", store, "--format", "jsonld").err())
                .contains("JSON-LD has no way to write a triple term");
    }

    @ParameterizedTest
    @ValueSource(ints = {65, 200_000})
    void nestingPastTheLimitIsRefused(int depth) throws IOException {
        IntFunction<String> nested = levels ->
                "<urn:s> <urn:p> " + "<<( <urn:s> <urn:p> ".repeat(levels) + "<urn:o>" + " )>>".repeat(levels) + " .\n";
        for (String name : List.of("deep.nt", "deep.ttl")) {
            Run.thence("load", store, Files.writeString(folder.resolve(name), nested.apply(64)))
                    .ok();
            assertThat(Run.thence("load", store, Files.writeString(folder.resolve(name), nested.apply(depth)))
                            .refused())
                    .contains("limit of 64");
        }
        assertThat(Run.thence("query", store, "ASK { " + nested.apply(depth) + " }")
                        .err())
                .containsAnyOf("limit of 64", "nested");
        assertThat(Run.thence("update", store, "INSERT { ?s ?p <<( ?s ?p ?o )>> } WHERE { ?s ?p ?o }")
                        .err())
                .contains("limit of 64");
        Run.thence("verify", store).ok();
    }

    @Test
    void theClientsOfJenaAndRdf4jWriteAnAnnotationAndReadItBack() throws IOException {
        try (Served server = Served.plain(folder);
                Served other = Served.plain(folder, server.url("/"))) {
            try (RDFConnection jena = RDFConnectionRemote.service(server.url("/"))
                    .queryEndpoint("sparql/simple")
                    .updateEndpoint("sparql")
                    .gspEndpoint("store")
                    .build()) {
                org.apache.jena.rdf.model.Model data =
                        RDFParser.fromString(Turtle.expand(DATA), Lang.TURTLE).toModel();
                jena.load(data);
                assertThat(IsoMatcher.isomorphic(jena.fetch().getGraph(), data.getGraph()))
                        .isTrue();
                assertThat(jena.queryAsk(Turtle.expand("ASK { :maya a :Bee {| :source :ann |} }")))
                        .isTrue();
            }
            String federated = "SELECT ?t ?c { SERVICE <" + server.url("/sparql")
                    + "> { :sighting rdf:reifies ?t ; rdfs:comment ?c } }";
            assertThat(other.query(Turtle.expand(federated), "Accept", "text/tab-separated-values")
                            .expect(200))
                    .contains("<<( <http://example.org/maya>", "@en--ltr");
        }
        try (Served server = Served.many(Files.createDirectory(folder.resolve("many")), Regime.SIMPLE)) {
            server.send("PUT", "/repositories/notes", null);
            HTTPRepository repository = new HTTPRepository(server.url("/repositories/notes"));
            Triple term = Values.triple(Turtle.iri("maya"), RDF.TYPE, Turtle.iri("Bee"));
            try (RepositoryConnection rdf4j = repository.getConnection()) {
                rdf4j.add(Turtle.iri("r"), Rdf12.REIFIES, term);
                rdf4j.add(Turtle.iri("r"), Turtle.iri("source"), Turtle.iri("ann"));
                assertThat(QueryResults.asList(rdf4j.getStatements(null, null, term, false)))
                        .extracting(Statement::getObject)
                        .containsExactly(term);
                assertThat(QueryResults.asList(
                                rdf4j.prepareTupleQuery(Turtle.expand("SELECT ?t { [] rdf:reifies ?t ; :source :ann }"))
                                        .evaluate()))
                        .extracting(row -> row.getValue("t"))
                        .containsExactly(term);
                rdf4j.remove(Turtle.iri("r"), Rdf12.REIFIES, term);
                assertThat(rdf4j.size()).isOne();
            } finally {
                repository.shutDown();
            }
        }
    }
}
