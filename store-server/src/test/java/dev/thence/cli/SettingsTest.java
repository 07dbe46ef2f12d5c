package dev.thence.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Regime;
import dev.thence.Run;
import dev.thence.sail.ThenceConnection;
import dev.thence.sail.ThenceRepository;
import dev.thence.sail.ThenceSail;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.eclipse.rdf4j.repository.RepositoryConnection;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A store's settings, from the command line and from Java. */
class SettingsTest {
    private static final String INVERSE = "ASK { <urn:b> <urn:q> <urn:a> }";

    @TempDir
    Path folder;

    private Path store;

    @BeforeEach
    void load() throws IOException {
        store = folder.resolve("store");
        Run.thence(
                        "load",
                        store,
                        Files.writeString(
                                folder.resolve("data.ttl"),
                                "<urn:a> <urn:p> <urn:b> . <urn:p> <" + OWL.INVERSEOF + "> <urn:q> ."))
                .ok();
    }

    @Test
    void theStoresRegimeIsUsedUnlessOneIsNamedAndSurvivesBackupAndCompaction() {
        assertThat(Run.thence("settings", store).ok())
                .containsPattern("maintain\\s+rdfs\nregime\\s+rdfs\nkeep-changes\\s+off\ngeo-relations\\s+off\n");
        assertThat(Run.thence("query", store, INVERSE).ok()).isEqualTo("false\n");
        Run.thence("settings", store, "regime", "owl-rl").ok();
        Run.thence("settings", store, "keep-changes", "7d").ok();
        Run.thence("backup", store, folder.resolve("copy")).ok();
        Run.thence("compact", store).ok();
        for (Path each : List.of(store, folder.resolve("copy"))) {
            assertThat(Run.thence("query", each, INVERSE).ok()).isEqualTo("true\n");
            assertThat(Run.thence("query", each, "--regime", "rdfs", INVERSE).ok())
                    .isEqualTo("false\n");
            assertThat(Run.thence("settings", each, "keep-changes").ok()).isEqualTo("7d\n");
            Run.thence("explain", each, "<urn:b> <urn:q> <urn:a>").ok();
            assertThat(Run.thence("update", each, "INSERT { ?s <urn:r> ?o } WHERE { ?s <urn:q> ?o }")
                            .err())
                    .contains("Added 1 triple");
            assertThat(Run.thence("dump", each).ok().lines()).hasSize(3);
        }
    }

    @Test
    void maintainAndRulesSayHowToSeeWhatTheySwitchedOn() throws IOException {
        assertThat(Run.thence("maintain", store, "owl-rl").err())
                .contains("--regime owl-rl", "settings STORE regime owl-rl");
        assertThat(Run.thence("settings", store, "maintain").ok()).isEqualTo("owl-rl\n");
        Path rules = Files.writeString(folder.resolve("a.rules"), "RULE { ?s <urn:r> ?o } WHERE { ?s <urn:q> ?o }");
        assertThat(Run.thence("rules", store, rules).err()).contains("settings STORE regime rules");
        Run.thence("settings", store, "regime", "rules").ok();
        assertThat(Run.thence("rules", store, rules).err()).doesNotContain("settings");
    }

    @ParameterizedTest
    @CsvSource({
        "colour, red, unknown setting",
        "regime, owl-dl, owl-dl",
        "maintain, rules, rdfs or owl-rl",
        "keep-changes, ever, such as 30m"
    })
    void aBadSettingIsRefusedByName(String name, String value, String message) {
        assertThat(Run.thence("settings", store, name, value).refused()).contains(message);
    }

    @Test
    void aProgramSetsThemInATransaction() {
        ThenceSail sail = new ThenceSail(store);
        try (ThenceConnection connection = sail.getConnection()) {
            connection.begin();
            connection.setSetting("regime", "simple");
            connection.rollback();
            assertThat(connection.getSettings()).containsEntry("regime", "rdfs");
            connection.begin();
            connection.setSetting("regime", "owl-rl");
            connection.commit();
            try (RepositoryConnection later = new ThenceRepository(sail).getConnection()) {
                assertThat(later.prepareBooleanQuery(INVERSE).evaluate()).isTrue();
            }
            sail.setRegime(Regime.RDF);
            assertThat(sail.getRegime()).isEqualTo(Regime.RDF);
        } finally {
            sail.shutDown();
        }
    }
}
