package dev.thence.io.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thence.InputException;
import dev.thence.Seeds;
import dev.thence.Turtle;
import dev.thence.io.parse.Input;
import dev.thence.io.parse.ReadOptions;
import dev.thence.io.parse.Syntax;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.impl.LinkedHashModel;
import org.eclipse.rdf4j.model.util.Models;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.eclipse.rdf4j.rio.RDFParseException;
import org.eclipse.rdf4j.rio.Rio;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files as people have them. */
class FilesTest {
    private static final String LINES =
            "<urn:x#s> <urn:x#p> \"caf\u00e9\" .\n# a comment\n<urn:x#s> <urn:x#p> <urn:x#o> .\n";
    private static final String TURTLE = "@prefix : <urn:x#> .\n:s :p 'caf\u00e9' , # a comment\n :o .\n";
    private static final String XML = "<rdf:RDF xmlns:rdf='" + RDF.NAMESPACE
            + "' xmlns='urn:x#'>\n<rdf:Description rdf:about='urn:x#s'><p>caf\u00e9</p><p rdf:resource='urn:x#o'/></rdf:Description></rdf:RDF>\n";
    private static final String JSON =
            "{\"@id\": \"urn:x#s\",\n\"urn:x#p\": [\"caf\u00e9\", {\"@id\": \"urn:x#o\"}]}\n";
    private static final Map<String, String> SAMPLES =
            Map.of("nt", LINES, "nq", LINES, "ttl", TURTLE, "trig", TURTLE, "rdf", XML, "jsonld", JSON);
    private static final Model EXPECTED = Turtle.parse(LINES);

    @TempDir
    Path folder;

    private final List<String> warnings = new ArrayList<>();

    private Model read(String name, byte[] bytes, ReadOptions options) {
        Model model = new LinkedHashModel();
        Loader.read(
                List.of(new Input(name, "http://example.org/base", () -> new ByteArrayInputStream(bytes))),
                options.warnings(warnings::add),
                model::add);
        return model;
    }

    private Model read(String name, String text) {
        return read(name, text.getBytes(UTF_8), new ReadOptions());
    }

    static Set<String> extensions() {
        return SAMPLES.keySet();
    }

    @ParameterizedTest
    @MethodSource("extensions")
    void marksLineEndsAndNamesMakeNoDifference(String extension) {
        String text = SAMPLES.get(extension);
        for (String variant : List.of(text, text.strip(), text.replace("\n", "\r\n"), text.replace('\n', '\r'))) {
            for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE")) {
                for (String mark : List.of("", "\uFEFF")) {
                    for (String name : List.of(
                            "data." + extension,
                            "DATA." + extension.toUpperCase(Locale.ROOT),
                            "data",
                            "data.owl",
                            "data.ttl")) {
                        assertThat(read(name, (mark + variant).getBytes(Charset.forName(charset)), new ReadOptions()))
                                .as("%s in %s", name, charset)
                                .isEqualTo(EXPECTED);
                    }
                }
            }
        }
        assertThat(read("empty." + extension, "")).isEmpty();
    }

    @ParameterizedTest
    @MethodSource("extensions")
    void legacyBytesAreRefusedUntilTheirEncodingIsNamed(String extension) {
        byte[] bytes = SAMPLES.get(extension).getBytes(StandardCharsets.ISO_8859_1);
        assertThatThrownBy(() -> read("old." + extension, bytes, new ReadOptions()))
                .hasMessageContainingAll(
                        "old." + extension + ", line " + (extension.startsWith("n") ? 1 : 2), "--encoding");
        assertThat(read("old." + extension, bytes, new ReadOptions().encoding(StandardCharsets.ISO_8859_1)))
                .isEqualTo(EXPECTED);
    }

    @Test
    void xmlIsReadInTheEncodingItDeclares() {
        assertThat(read(
                        "data.rdf",
                        ("<?xml version='1.0' encoding='windows-1252'?>" + XML).getBytes(StandardCharsets.ISO_8859_1),
                        new ReadOptions()))
                .isEqualTo(EXPECTED);
    }

    @ParameterizedTest
    @ValueSource(strings = {"gz", "bzip2", "xz", "zstd"})
    void compressedFilesAreReadToTheirLastMemberAndNotIfCutShort(String kind) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (String line : LINES.split("(?<=\n)")) {
            try (OutputStream member = new CompressorStreamFactory().createCompressorOutputStream(kind, bytes)) {
                member.write(line.getBytes(UTF_8));
            }
        }
        assertThat(read("data.nt", bytes.toByteArray(), new ReadOptions())).isEqualTo(EXPECTED);
        assertThatThrownBy(
                        () -> read("data.nt", Arrays.copyOf(bytes.toByteArray(), bytes.size() - 6), new ReadOptions()))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("data.nt");
    }

    @Test
    void foldersAndArchivesLeaveOutWhatIsNotData() throws IOException {
        Path inner = Files.createDirectory(folder.resolve("my data"));
        Files.writeString(inner.resolve("README.md"), "# Not RDF");
        try (ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(inner.resolve("all.ZIP")))) {
            for (Map.Entry<String, String> entry : Map.of(
                            "donn\u00e9es/a b.ttl", TURTLE, "LICENSE", "Not RDF", "__MACOSX/._a.ttl", "Not RDF")
                    .entrySet()) {
                zip.putNextEntry(new ZipEntry(entry.getKey()));
                zip.write(entry.getValue().getBytes(UTF_8));
            }
        }
        Model model = new LinkedHashModel();
        Loader.read(
                Input.files(List.of(folder), warnings::add).stream()
                        .map(Input::of)
                        .toList(),
                new ReadOptions().warnings(warnings::add),
                model::add);
        assertThat(model).isEqualTo(EXPECTED);
        assertThat(warnings)
                .hasSize(2)
                .anyMatch(warning -> warning.contains("README.md"))
                .anyMatch(warning -> warning.contains("LICENSE"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "<!DOCTYPE html>\n<title>404</title>",
                "<html lang='en'><p>Gone",
                "\n<HTML>\n<HEAD></HEAD></HTML>"
            })
    void anErrorPageIsNamedAsOne(String page) {
        assertThatThrownBy(() -> read("data.ttl", page)).hasMessageContaining("HTML page");
    }

    private static String withEntities(String declarations, String body) {
        return "<!DOCTYPE rdf:RDF [" + declarations + "]><rdf:RDF xmlns:rdf='" + RDF.NAMESPACE + "' xml:base='urn:x'>"
                + body + "</rdf:RDF>";
    }

    @Test
    void anOntologyMayUseEntitiesMoreOftenThanTheJdkAllows() {
        Model model = read(
                "large.owl",
                withEntities(
                        "<!ENTITY x 'urn:x#'>",
                        "<rdf:Seq rdf:ID='all'>" + "<rdf:li rdf:resource='&x;member'/>".repeat(100_000)
                                + "</rdf:Seq>"));
        assertThat(model.contains(
                        Values.iri("urn:x#all"), Values.iri(RDF.NAMESPACE + "_100000"), Values.iri("urn:x#member")))
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource({"lol, false", "'', false", "lol, true"})
    @Timeout(60)
    void anEntityBombIsRefused(String seed, boolean backwards) {
        List<String> declarations = new ArrayList<>(List.of("<!ENTITY e0 '" + seed + "'>"));
        IntStream.range(1, 12)
                .forEach(i -> declarations.add("<!ENTITY e" + i + " '" + ("&e" + (i - 1) + ";").repeat(10) + "'>"));
        if (backwards) {
            Collections.reverse(declarations);
        }
        assertThatThrownBy(() ->
                        read("bomb.rdf", withEntities(String.join("", declarations), "<rdf:Seq rdf:value='&e11;'/>")))
                .hasMessageContaining("expands to more than the limit");
    }

    @Test
    void listsMayBeLongAndNestingAndTermsHaveLimits() {
        assertThat(read("list.ttl", "<urn:s> <urn:p> (" + "1 ".repeat(50_000) + ") ."))
                .hasSize(100_001);
        IntFunction<String> nested =
                depth -> "<urn:s> <urn:p> " + "[ <urn:p> ".repeat(depth) + "1" + " ]".repeat(depth) + " .";
        assertThat(read("deep.ttl", nested.apply(2000))).hasSize(2001);
        assertThatThrownBy(() -> read("deep.ttl", nested.apply(1_000_000))).hasMessageContaining("limit of 2000");
        assertThatThrownBy(() -> read("deep.rdf", withEntities("", "<rdf:Seq><rdf:li>".repeat(100_000))))
                .hasMessageContaining("limit of 2000");
        assertThatThrownBy(() -> read("deep.jsonld", "{\"urn:p\":".repeat(1_000_000)))
                .hasMessageContaining("limit of 2000");
        assertThatThrownBy(() -> read("wide.nt", "<urn:s> <urn:p> \"" + "x".repeat(65 << 20) + "\" ."))
                .hasMessageContaining("limit of 64 MB");
    }

    @ParameterizedTest
    @ValueSource(strings = {"nt", "ttl"})
    void badStatementsAreErrorsUnlessTheyAreSkippedAndKept(String extension) {
        List<String> bad = List.of("<urn:x#s> <urn:x#p> \"ol\u00e1\"@pt_BR .", "<urn:x#s> <urn:x#p> <http://a/b c> .");
        byte[] text = (LINES + String.join("\n", bad) + "\n" + LINES).getBytes(UTF_8);
        assertThatThrownBy(() -> read("dump." + extension, text, new ReadOptions()))
                .hasMessage("dump." + extension + ", line 4: @pt_BR is not a valid language tag");
        ByteArrayOutputStream kept = new ByteArrayOutputStream();
        assertThat(read("dump." + extension, text, new ReadOptions().skipInvalid(kept::writeBytes)))
                .isEqualTo(EXPECTED);
        assertThat(kept.toString(UTF_8).lines().filter(line -> !line.startsWith("#")))
                .isEqualTo(bad);
    }

    @ParameterizedTest
    @ValueSource(strings = {"nt", "ttl"})
    void anEscapedSurrogatePairIsReadWithOneWarning(String extension) {
        assertThat(read("java." + extension, "<urn:s> <urn:p> \"\\uD83E\\uDD6D\" .\n".repeat(2))
                        .objects())
                .containsExactly(Values.literal("\uD83E\uDD6D"));
        assertThat(warnings).singleElement().asString().contains("surrogate pair");
    }

    @Test
    void aBadRelativeIriIsNotMendedInSilence() {
        assertThatThrownBy(() -> read("data.ttl", "<urn:s> <urn:p> <my file> ."))
                .hasMessageContainingAll("line 1", "my file", "not a valid IRI");
    }

    @Test
    void aBadJsonLdValueIsNotDroppedInSilence() {
        assertThatThrownBy(() ->
                        read("data.jsonld", "{\"@id\":\"urn:s\",\"urn:p\":{\"@value\":\"x\",\"@language\":\"pt_BR\"}}"))
                .hasMessageContainingAll("data.jsonld", "pt_BR");
    }

    @Test
    void aLanguageTagInJsonLdKeepsItsCase() {
        assertThat(read("data.jsonld", """
    {"@context": {"@language": "en-GB", "m": {"@id": "urn:m", "@container": "@language"}}, "urn:p": "a", "m": {"zh-Hant": "b"}}""").toString()).contains("@en-GB", "@zh-Hant");
    }

    static IntStream seeds() {
        return Seeds.range(3);
    }

    /** Mutated files are read or refused, never a crash; and where the line parser reads one, RDF4J's agrees. */
    @ParameterizedTest
    @MethodSource("seeds")
    void fuzzedFilesAreReadRightOrRefused(int seed) throws IOException {
        Random random = Seeds.random(seed);
        String line = "_:b.1 <http://a/%41#p> \"x\\n\\u00e9\\\\\"@en-GB <urn:g> .\n<urn:s> <urn:p> \"1\"^^<"
                + XSD.STRING + "> _:g .\n";
        for (int round = 0; round < 60; round++) {
            String extension =
                    round % 2 == 0 ? "nq" : List.of("ttl", "rdf", "jsonld").get(round % 3);
            byte[] bytes = (round % 2 == 0 ? line : SAMPLES.get(extension)).getBytes(UTF_8);
            for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
                bytes[random.nextInt(bytes.length)] = random.nextInt(4) == 0
                        ? (byte) random.nextInt()
                        : (byte) "<>\"\\_:.@^# \n\rua0%[]{}".charAt(random.nextInt(21));
            }
            bytes = random.nextInt(8) == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes;
            warnings.clear();
            try {
                Model model = read("fuzz." + extension, bytes, new ReadOptions().syntax(Syntax.parse(extension)));
                // RDF4J takes a graph's name for part of a language tag unless a space comes between.
                if (extension.equals("nq")
                        && warnings.isEmpty()
                        && !Pattern.compile("@[\\w-]+<")
                                .matcher(new String(bytes, UTF_8))
                                .find()) {
                    Model reference = Rio.parse(new ByteArrayInputStream(bytes), RDFFormat.NQUADS);
                    assertThat(Models.isomorphic(model, reference))
                            .as(new String(bytes, UTF_8))
                            .isTrue();
                }
            } catch (InputException refused) {
                assertThat(refused).hasMessageStartingWith("fuzz." + extension);
            } catch (RDFParseException stricterThanTheGrammar) {
                assertThat(new String(bytes, UTF_8))
                        .as("RDF4J refuses only comments and labels that this parser takes")
                        .containsPattern("#.*#|\\n#|^#|\\.#|_:[^\\s]*[^\\w\\s.]");
            }
        }
    }
}
