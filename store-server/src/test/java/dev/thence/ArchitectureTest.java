package dev.thence;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.thence.quad.Index;
import dev.thence.storage.Cursor;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(location -> !location.contains("test-classes")
                    && !location.contains("-tests.jar")
                    && !location.contains("local-broker"))
            .importPackages("dev.thence");
    /**
     * Each module with its packages. A package may depend only on those before it, so there is no cycle. The packages inside
     * {@code semantics} count as one with it, since they make the public values that were released there.
     */
    private static final List<String> LAYOUT = """
rdf-model . limit term term.xsd term.inline term.codec term.validation
rdf-io io io.parse io.turtle io.rdfxml io.jsonld io.binary io.read io.csv io.write io.results
rdf-geometry geometry.plane geometry.globe geometry.literal geometry
store-core storage storage.sort storage.file dictionary quad join search reason.rdfs reason.rules.model reason.rules.facts \
reason.rules.join reason.rules.compile reason.rules.eval reason.rules.maintain reason.owl store.layer store.transaction \
store.commit store.compaction store
store-sparql sparql.budget sparql.algebra sparql.parse sparql.translate sparql.expr sparql.data sparql.optimize sparql.plan \
sparql.exec.batch sparql.exec.vector sparql.exec.spill sparql.exec.scan sparql.exec.join sparql.exec.path sparql.exec.aggregate sparql.exec.sort \
sparql.exec.service sparql.exec.row sparql.exec sparql.update sparql.rule sparql
store-shacl shacl.data shacl.model shacl.core shacl.sparql shacl.parse shacl.validate shacl.rule shacl shacl.keep
store-sail transfer semantics sail
store-server access remote request report workbench job job.remote mcp replica catalog http.exchange http.sparql http.store http.rdf4j http.admin \
http cli.console cli.option cli.application cli
""".lines().toList();

    private static final List<String> PACKAGES =
            LAYOUT.stream().flatMap(line -> Stream.of(line.split(" ")).skip(1)).toList();
    private static final int MAX_FILES_IN_A_FOLDER = 25;

    private static final String[] CORE = {
        "dev.thence.dictionary",
        "dev.thence.limit",
        "dev.thence",
        "dev.thence.storage..",
        "dev.thence.term..",
        "dev.thence.quad",
        "dev.thence.join",
        "dev.thence.reason..",
        "dev.thence.search",
        "dev.thence.store.."
    };

    private static final String[] SERVER = {
        "dev.thence.remote",
        "dev.thence.request",
        "dev.thence.report",
        "dev.thence.workbench",
        "dev.thence.job..",
        "dev.thence.access",
        "dev.thence.mcp",
        "dev.thence.replica",
        "dev.thence.catalog",
        "dev.thence.http..",
        "dev.thence.cli.."
    };

    private static String packageOf(JavaClass type) {
        String name =
                type.getPackageName().replaceFirst("^dev.thence.?", "").replaceFirst("^semantics\\..*", "semantics");
        return name.isEmpty() ? "." : name;
    }

    private static int rank(JavaClass type) {
        int rank = PACKAGES.indexOf(packageOf(type));
        assertThat(rank)
                .as("the place of %s among the packages", packageOf(type))
                .isNotNegative();
        return rank;
    }

    @Test
    void noPackageDependsOnALaterOne() {
        assertThat(PRODUCT.stream().flatMap(type -> type.getDirectDependenciesFromSelf().stream()))
                .filteredOn(use -> use.getTargetClass().getPackageName().startsWith("dev.thence"))
                .isNotEmpty()
                .filteredOn(use -> rank(use.getTargetClass()) > rank(use.getOriginClass()))
                .isEmpty();
    }

    @Test
    void eachModuleHasItsOwnPackagesAndEachOfThoseSaysWhatItIsFor() throws IOException {
        for (String line : LAYOUT) {
            List<String> words = List.of(line.split(" "));
            Path root = Path.of("..", words.get(0), "src/main/java/dev/thence");
            Set<Path> folders = filesUnder(root).stream().map(Path::getParent).collect(Collectors.toSet());
            assertThat(folders)
                    .allSatisfy(folder -> assertThat(folder.resolve("package-info.java"))
                            .content()
                            .startsWith("/**"));
            assertThat(folders.stream()
                            .map(folder -> root.relativize(folder).toString().replace(File.separatorChar, '.'))
                            .filter(name -> !name.startsWith("semantics."))
                            .map(name -> name.isEmpty() ? "." : name))
                    .containsExactlyInAnyOrderElementsOf(words.subList(1, words.size()));
        }
    }

    @Test
    void noSourceFolderIsCrowded() throws IOException {
        for (String module : Stream.concat(
                        LAYOUT.stream().map(line -> line.split(" ")[0]),
                        Stream.of("store-spark", "benchmarks", "local-broker"))
                .toList()) {
            assertThat(filesUnder(Path.of("..", module, "src")).stream()
                            .collect(Collectors.groupingBy(Path::getParent, Collectors.counting())))
                    .allSatisfy((folder, files) ->
                            assertThat(files).as("files in %s", folder).isLessThanOrEqualTo(MAX_FILES_IN_A_FOLDER));
        }
    }

    private static List<Path> filesUnder(Path root) throws IOException {
        try (Stream<Path> paths = Files.walk(root)) {
            return paths.filter(Files::isRegularFile).toList();
        }
    }

    @Test
    void theModelTheReadersTheAlgebraAndTheExpressionsNeedNoStore() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        "dev.thence.term..",
                        "dev.thence.io..",
                        "dev.thence.sparql.algebra",
                        "dev.thence.sparql.parse",
                        "dev.thence.sparql.expr")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "dev.thence.storage..", "dev.thence.dictionary", "dev.thence.quad", "dev.thence.store..")
                .check(PRODUCT);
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
    void onlyTheSearchIndexesKnowOfLucene() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.thence.search")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.apache.lucene..")
                .check(PRODUCT);
    }

    @Test
    void onlyGeometryKnowsOfItsLibraries() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.thence.geometry..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.locationtech..", "net.sf.geographiclib..")
                .check(PRODUCT);
    }

    @Test
    void theReasonerKnowsNothingOfFilesOrTransactions() {
        noClasses()
                .that()
                .resideInAPackage("dev.thence.reason..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("dev.thence.storage.file", "dev.thence.store..", "java.nio.file..")
                .check(PRODUCT);
    }
}
