package dev.thence;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.thence.quad.Index;
import dev.thence.semantics.Datatypes;
import dev.thence.semantics.Fact;
import dev.thence.semantics.Finding;
import dev.thence.semantics.Proof;
import dev.thence.storage.Cursor;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(location -> !location.contains("test-classes")
                    && !location.contains("-tests.jar")
                    && !location.contains("local-broker"))
            .importPackages("dev.thence");
    /** Each package may depend only on those before it. A name stands for its subpackages too, unless they are listed. */
    private static final List<String> ARROWS = List.of("""
        storage storage.file term quad join reason.rdfs reason.rules reason.owl text store \
        limit io io.read io.write sparql.algebra sparql.parse sparql.translate sparql.expr sparql.data \
        sparql.optimize sparql.plan sparql.exec sparql.update sparql.rule sparql proof check semantics sail \
        remote request report workbench job replica catalog http cli\
        """.split(" "));

    /** The public values that proofs and checks hand out. They must stay where they were released. */
    private static final Set<Class<?>> RESULTS =
            Set.of(Fact.class, Proof.class, Finding.class, Finding.Severity.class, Datatypes.class);

    private static final String[] CORE = {
        "dev.thence",
        "dev.thence.storage..",
        "dev.thence.term..",
        "dev.thence.quad",
        "dev.thence.join",
        "dev.thence.reason..",
        "dev.thence.text",
        "dev.thence.store"
    };

    private static final String[] SERVER = {
        "dev.thence.remote",
        "dev.thence.request",
        "dev.thence.report",
        "dev.thence.workbench",
        "dev.thence.job",
        "dev.thence.replica",
        "dev.thence.catalog",
        "dev.thence.http",
        "dev.thence.cli"
    };

    private static int rank(JavaClass type) {
        String name = type.getPackageName().replaceFirst("^dev.thence.?", "");
        if (name.isEmpty()) {
            return -1;
        }
        int rank = ARROWS.indexOf(ARROWS.contains(name) ? name : name.replaceFirst("\\.\\w+$", ""));
        assertThat(rank).as("the place of %s among the packages", name).isNotNegative();
        return rank;
    }

    @Test
    void noPackageDependsOnALaterOne() {
        assertThat(PRODUCT.stream().flatMap(type -> type.getDirectDependenciesFromSelf().stream()))
                .filteredOn(use -> use.getTargetClass().getPackageName().startsWith("dev.thence"))
                .filteredOn(use -> RESULTS.stream().noneMatch(use.getTargetClass()::isEquivalentTo))
                .allMatch(use -> rank(use.getTargetClass()) <= rank(use.getOriginClass()));
    }

    @Test
    void storageKnowsNothingOfRdf() {
        noClasses()
                .that()
                .resideInAPackage("dev.thence.storage..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.eclipse.rdf4j..")
                .check(PRODUCT);
    }

    @Test
    void onlyTheCoreReadsRawIndexes() {
        noClasses()
                .that()
                .resideOutsideOfPackages(CORE)
                .should()
                .dependOnClassesThat()
                .belongToAnyOf(Index.class, Cursor.class)
                .check(PRODUCT);
    }

    @Test
    void theCoreKnowsNothingOfSparqlOrSails() {
        noClasses()
                .that()
                .resideInAnyPackage(CORE)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.eclipse.rdf4j.query..", "org.eclipse.rdf4j.sail..", "org.eclipse.rdf4j.rio..")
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
                .haveNameNotMatching(".*\\.(RunFile|MappedVolume)(\\$.*)?")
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
                .resideInAPackage("dev.thence.reason..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("dev.thence.storage.file", "dev.thence.store", "java.nio.file..")
                .check(PRODUCT);
    }
}
