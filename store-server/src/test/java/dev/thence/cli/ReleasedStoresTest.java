package dev.thence.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Run;
import dev.thence.storage.file.Outbox;
import dev.thence.store.Store;
import dev.thence.store.commit.ChangeCodec;
import dev.thence.store.layer.ChangeSink;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Stores that each release wrote. The archives must never be written again. */
class ReleasedStoresTest {
    @TempDir
    Path folder;

    /** The archive is a primary that the first release of format 1 wrote. */
    @Test
    void aStoreOfFormatOneOpensWhole() throws IOException {
        unpack("format-1.zip");
        assertThat(Run.thence("dump", folder).ok()).isEqualTo(Files.readString(folder.resolve("expected.nq")));
        assertThat(Run.thence(
                                "query",
                                folder,
                                "ASK { :honeybee :visits :lime . GRAPH :g { :bag rdfs:member 'Mango'@EN } }")
                        .ok())
                .isEqualTo("true\n");
        assertThat(unpublished())
                .containsExactlyInAnyOrder(
                        "2 P fn",
                        "2 P owl",
                        "2 P rdf",
                        "2 P rdf4j",
                        "2 P sesame",
                        "2 A gone",
                        "2 A bag",
                        "2 A _",
                        "3 D gone",
                        "4 A fig");
        Run.thence("update", folder, "DELETE DATA { :pollinates rdfs:subPropertyOf :visits }")
                .ok();
        assertThat(Run.thence("query", folder, "ASK { :honeybee :visits :lime }")
                        .ok())
                .isEqualTo("false\n");
        Run.thence("verify", folder).ok();
    }

    /** The release wrote this one too: three runs, a log tail, named graphs, and two terms that it should have refused. */
    @Test
    void aLayeredStoreOfFormatOneOpensWholeAndTakesWrites() throws IOException {
        unpack("format-1-layers.zip");
        for (int round = 0; round < 2; round++) {
            for (String regime : List.of("simple", "rdfs")) {
                assertThat(Run.thence("dump", folder, "--regime", regime)
                                .ok()
                                .lines()
                                .sorted())
                        .isEqualTo(Files.readAllLines(folder.resolve(regime + ".nq")));
            }
            Run.thence("verify", folder).ok();
            Run.thence("compact", folder).ok();
        }
        String illegal = "?s ?p ?o FILTER(CONTAINS(STR(?o), 'New York') || LANG(?o) = 'en_US' || LANG(?o) = 'en_us')";
        assertThat(Run.thence("update", folder, "DELETE { ?s ?p ?o } WHERE { " + illegal + " }")
                        .err())
                .contains("removed 2 triples");
        Run.thence("verify", folder).ok();
    }

    /** It has a run and a log tail, named graphs, OWL 2 RL and a rule. */
    @Test
    void aStoreOfFormatTwoOpensWholeAndIsKeptUpToDate() throws IOException {
        unpack("format-2.zip");
        Run.thence("backup", folder, folder.resolve("copy")).ok();
        for (Path store : List.of(folder, folder.resolve("copy"))) {
            for (String regime : List.of("simple", "rdfs", "owl-rl", "rules")) {
                assertThat(Run.thence("dump", store, "--regime", regime).ok().lines())
                        .containsExactlyInAnyOrderElementsOf(Files.readAllLines(folder.resolve(regime + ".nq")));
            }
            assertThat(Run.thence("stats", store).ok()).contains("triples, owl-rl", "triples, rules");
            Run.thence("update", store, "INSERT DATA { f:hestia f:mother f:rhea }")
                    .ok();
            assertThat(Run.thence(
                                    "query",
                                    store,
                                    "--regime",
                                    "rules",
                                    "ASK { f:hestia f:sibling f:hera ; f:ancestor f:gaia }")
                            .ok())
                    .isEqualTo("true\n");
            Run.thence("verify", store).ok();
        }
    }

    /** By the rules of the release that wrote it, none of its three members has an age, and no two are the same. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void closuresThatACorrectedRuleChangesAreBroughtUpToDate(boolean throughABackup) throws IOException {
        unpack("format-2-values.zip");
        Path store = throughABackup ? folder.resolve("copy") : folder;
        if (throughABackup) {
            Run.thence("backup", folder, store).ok();
        }
        for (int opening = 0; opening < 2; opening++) {
            assertThat(Run.thence("dump", store).ok().lines())
                    .containsExactlyInAnyOrderElementsOf(Files.readAllLines(folder.resolve("simple.nq")));
            assertThat(Run.thence("query", store, "--regime", "owl-rl", "ASK { :x a :Aged , :Whole ; owl:sameAs :y }")
                            .ok())
                    .isEqualTo("true\n");
            assertThat(Run.thence("query", store, "--regime", "rules", "--format", "tsv", "SELECT * { ?s a :Unaged }")
                            .ok())
                    .isEqualTo("?s\n<http://example.org/z>\n");
            Run.thence("verify", store).ok();
        }
        try (Store opened = Store.open(store)) {
            assertThat(opened.lastCommit())
                    .as("a replica must find the commit that it left")
                    .isEqualTo(3);
        }
    }

    /** The release took two commits that together lead each of two rules back to its own negation. */
    @Test
    void aStoreWhoseRulesAreNotStratifiedOpensAndSaysWhatToRemove() throws IOException {
        unpack("format-2-circle.zip");
        assertThat(Run.thence("dump", folder).ok().lines()).hasSize(3);
        Run verify = Run.thence("verify", folder);
        assertThat(verify.status()).isOne();
        assertThat(verify.out()).contains("rule-1", "rule-2", "#sameAs> <http://example.org/b>", "remove the triples");
        Run.thence("update", folder, "DELETE DATA { :c owl:sameAs :b }").ok();
        Run.thence("verify", folder).ok();
        assertThat(Run.thence("query", folder, "--regime", "rules", "ASK { :x :st :a FILTER NOT EXISTS { :x :st :c } }")
                        .ok())
                .isEqualTo("true\n");
    }

    private void unpack(String archive) throws IOException {
        unpack(archive, folder);
    }

    static Path unpack(String archive, Path folder) throws IOException {
        try (ZipInputStream zip = new ZipInputStream(ReleasedStoresTest.class.getResourceAsStream(archive))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                Files.copy(zip, folder.resolve(entry.getName()));
            }
        }
        return folder;
    }

    /** The commit, the kind and the subject of each change in the outbox. */
    private List<String> unpublished() {
        List<String> changes = new ArrayList<>();
        try (Store store = Store.open(folder)) {
            Outbox.Reader reader =
                    store.feed().changesAfter(store.feed().state().acknowledged());
            for (List<Outbox.Chunk> chunks = reader.next(); !chunks.isEmpty(); chunks = reader.next()) {
                chunks.forEach(chunk -> ChangeCodec.decode(chunk, new ChangeSink() {
                    @Override
                    public void quad(boolean added, Value s, Value p, Value o, Value g) {
                        changes.add(chunk.commit()
                                + (added ? " A " : " D ")
                                + (s instanceof IRI iri ? iri.getLocalName() : "_"));
                    }

                    @Override
                    public void prefix(String name, String namespace) {
                        changes.add(chunk.commit() + " P " + name);
                    }
                }));
            }
        }
        return changes;
    }
}
