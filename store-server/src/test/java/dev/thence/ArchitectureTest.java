package dev.thence;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(location -> !location.contains("test-classes")
                    && !location.contains("-tests.jar")
                    && !location.contains("local-broker"))
            .importPackages("dev.thence");
    private static final String[] CORE = {
        "dev.thence",
        "dev.thence.index",
        "dev.thence.term",
        "dev.thence.closure",
        "dev.thence.text",
        "dev.thence.journal",
        "dev.thence.store"
    };
    private static final String[] SERVER = {
        "dev.thence.request", "dev.thence.browse", "dev.thence.replica", "dev.thence.http", "dev.thence.cli"
    };

    @Test
    void packagesHaveNoCycles() {
        slices().matching("dev.thence.(*)..").should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void theCoreKnowsNothingOfSparqlOrSails() {
        noClasses()
                .that()
                .resideInAnyPackage(CORE)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "org.eclipse.rdf4j.query..",
                        "org.eclipse.rdf4j.sail..",
                        "org.eclipse.rdf4j.rio..",
                        "dev.thence.query",
                        "dev.thence.sail",
                        "dev.thence.load",
                        "dev.thence.semantics")
                .check(PRODUCT);
    }

    @Test
    void onlyTheServerKnowsOfPeopleAndNetworks() {
        noClasses()
                .that()
                .resideOutsideOfPackages(SERVER)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "picocli..",
                        "org.eclipse.jetty..",
                        "org.apache.http..",
                        "org.apache.kafka..",
                        "java.net.http..")
                .check(PRODUCT);
    }

    @Test
    void onlyRunFilesKnowOfMapDb() {
        noClasses()
                .that()
                .haveNameNotMatching(".*\\.RunFile(\\$.*)?")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.mapdb..")
                .check(PRODUCT);
    }

    @Test
    void onlyTheTextIndexKnowsOfLucene() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.thence.text")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.apache.lucene..")
                .check(PRODUCT);
    }

    @Test
    void theReasonerKnowsNothingOfFilesOrTransactions() {
        noClasses()
                .that()
                .resideInAPackage("dev.thence.closure")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("dev.thence.journal", "dev.thence.store", "java.nio.file..")
                .check(PRODUCT);
    }
}
