package dev.thence.differential;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thence.InputException;
import dev.thence.Seeds;
import dev.thence.io.parse.Input;
import dev.thence.io.parse.ReadOptions;
import dev.thence.io.parse.Syntax;
import dev.thence.io.read.Loader;
import dev.thence.io.write.Format;
import dev.thence.io.write.StatementWriter;
import dev.thence.sparql.Answers;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFDataMgr;
import org.apache.jena.riot.RDFLanguages;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.sparql.core.DatasetGraph;
import org.apache.jena.sparql.util.IsoMatcher;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.LinkedHashModel;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.util.Models;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Random datasets with awkward terms, written in every format and read back, by Thence and by Jena. */
class RandomFilesTest {
    private static final Map<String, String> PREFIXES = Map.of(
            "base",
            "http://e.org/base#",
            "prefix",
            "http://e.org/a/",
            "graph",
            "urn:g:",
            "a",
            "http://e.org/%C3%A9/",
            "true",
            "tag:e,2020:",
            "",
            "http://e.org/");
    private static final List<String> NAMES =
            List.of("x", "1", "a.b", "a-", "t12:00", "%2F", "\u00E9", "a_b", "\uD83D\uDE00x", "a,b", "~", "", "true");
    private static final List<String> PIECES = List.of(
            " ",
            "a",
            "\"",
            "'",
            "\"\"\"",
            "\\",
            "\n",
            "\r",
            "\t",
            "<b>",
            "&amp;",
            "]]>",
            "#",
            " . ",
            "\u00E9",
            "\uD83D\uDE00",
            "%20",
            "@",
            "\uF720",
            "x".repeat(9000));
    private static final List<String> NUMBERS = List.of("1", "01", "-1.50", ".5", "1.", "1e3", "true", "+0");

    private Random random;

    /** Whether the data has base directions, and whether it has triple terms too. */
    private boolean directions;

    private boolean tripleTerms;

    static IntStream seeds() {
        return Seeds.range(5);
    }

    private <T> T pick(List<T> from) {
        return from.get(random.nextInt(from.size()));
    }

    private Resource resource(String suffix) {
        return suffix.isEmpty() && random.nextInt(5) == 0
                ? Values.bnode("b" + random.nextInt(4))
                : SimpleValueFactory.getInstance()
                        .createIRI(pick(PREFIXES.values().stream().sorted().toList()) + pick(NAMES) + suffix);
    }

    private Value object() {
        ValueFactory values = SimpleValueFactory.getInstance();
        String text =
                Stream.generate(() -> pick(PIECES)).limit(random.nextInt(5)).collect(Collectors.joining());
        if (tripleTerms && random.nextInt(3) == 0) {
            return values.createTriple(resource(""), (IRI) resource("_p"), object());
        }
        return switch (random.nextInt(6)) {
            case 0 -> values.createLiteral(text);
            case 1 ->
                values.createLiteral(
                        text, pick(directions ? List.of("en--ltr", "ar-EG--rtl") : List.of("en", "de-1996")));
            case 2 -> values.createLiteral(text, (IRI) resource("t"));
            case 3 ->
                values.createLiteral(pick(NUMBERS), pick(List.of(XSD.INTEGER, XSD.DECIMAL, XSD.DOUBLE, XSD.BOOLEAN)));
            default -> resource("");
        };
    }

    private Model dataset(int seed, boolean graphs) {
        random = Seeds.random(seed);
        Model model = new LinkedHashModel();
        for (int left = 1 + random.nextInt(40); left > 0; left--) {
            model.add(
                    resource(""),
                    (IRI) resource("_p"),
                    object(),
                    graphs && random.nextBoolean() ? resource("g") : null);
        }
        return model;
    }

    private static byte[] written(Model model, Format format) throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        StatementWriter.write(model.iterator(), format, PREFIXES, out);
        return out.toByteArray();
    }

    private static Model read(byte[] bytes, Format format, ReadOptions options) {
        Model model = new LinkedHashModel();
        Loader.read(
                List.of(new Input("data", "urn:base", () -> new ByteArrayInputStream(bytes))),
                options.syntax(Syntax.parse(format.name())),
                model::add);
        return model;
    }

    private static Lang lang(Format format) {
        return RDFLanguages.contentTypeToLang(format.mediaTypes().get(0));
    }

    private static DatasetGraph jena(byte[] bytes, Format format) {
        return RDFParser.source(new ByteArrayInputStream(bytes))
                .lang(lang(format))
                .checking(false)
                .toDatasetGraph();
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void everyFormatKeepsEveryTerm(int seed) throws IOException {
        for (Format format : Format.OF_TRIPLES) {
            boolean graphs = Format.OF_QUADS.contains(format);
            Model model = dataset(seed, graphs);
            byte[] ours = written(model, format);
            assertThat(Models.isomorphic(read(ours, format, new ReadOptions()), model))
                    .as("%s", format)
                    .isTrue();
            DatasetGraph theirs = jena(written(model, Format.NQUADS), Format.NQUADS);
            assertThat(IsoMatcher.isomorphic(jena(ours, format), theirs))
                    .as("Jena reads %s", format)
                    .isTrue();
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            theirs.prefixes().putAll(format == Format.JSONLD ? Map.of() : PREFIXES);
            if (graphs) {
                RDFDataMgr.write(out, theirs, lang(format));
            } else {
                RDFDataMgr.write(out, theirs.getDefaultGraph(), lang(format));
            }
            Model back = read(out.toByteArray(), format, new ReadOptions());
            // Jena's writer may lose a triple about a blank node, so what its file says is taken from its own reader.
            assertThat(IsoMatcher.isomorphic(
                            jena(written(back, Format.NQUADS), Format.NQUADS), jena(out.toByteArray(), format)))
                    .as("Jena's %s", format)
                    .isTrue();
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void everyFormatThatHasThemKeepsTripleTermsAndDirections(int seed) throws IOException {
        directions = true;
        for (Format format : Answers.formatsOfStatements(false)) {
            tripleTerms = format != Format.JSONLD;
            Model model = dataset(seed, format.hasGraphs());
            DatasetGraph expected = jena(written(model, Format.NQUADS), Format.NQUADS);
            byte[] ours = written(model, format);
            assertSame(read(ours, format, new ReadOptions()), expected, format);
            // Jena has no RDF 1.2 in the other formats.
            if (List.of(Format.TURTLE, Format.TRIG, Format.NTRIPLES, Format.NQUADS, Format.TRDF)
                    .contains(format)) {
                assertThat(IsoMatcher.isomorphic(jena(ours, format), expected))
                        .as("Jena reads %s", format)
                        .isTrue();
                ByteArrayOutputStream theirs = new ByteArrayOutputStream();
                if (format.hasGraphs()) {
                    RDFDataMgr.write(theirs, expected, lang(format));
                } else {
                    RDFDataMgr.write(theirs, expected.getDefaultGraph(), lang(format));
                }
                // Jena writes a bare truth value in a triple term, and cannot read it back.
                if (!theirs.toString(UTF_8).contains("true )>>")) {
                    assertSame(
                            read(theirs.toByteArray(), format, new ReadOptions()),
                            jena(theirs.toByteArray(), format),
                            format);
                }
            }
        }
    }

    private static void assertSame(Model actual, DatasetGraph expected, Format format) throws IOException {
        assertThat(IsoMatcher.isomorphic(jena(written(actual, Format.NQUADS), Format.NQUADS), expected))
                .as("%s", format)
                .isTrue();
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aFileThatIsCutInsideAStatementNeverLoads(int seed) throws IOException {
        byte[] whole = written(dataset(seed, true), Format.TRIG);
        Set<Integer> ends = new HashSet<>();
        String text = new String(whole, StandardCharsets.ISO_8859_1);
        java.util.regex.Pattern.compile("(?m)( \\.|^})$\\s*")
                .matcher(text)
                .results()
                .forEach(end -> IntStream.rangeClosed(end.end(1), end.end()).forEach(ends::add));
        for (int cut : random.ints(40, 1, whole.length).toArray()) {
            // A dot inside a name or a number looks like the end of a statement to any reader.
            if (!ends.contains(cut) && whole[cut - 1] != '.') {
                ReadOptions options = cut % 2 == 0 ? new ReadOptions() : new ReadOptions().skipInvalid(skipped -> {});
                assertThatThrownBy(() -> read(Arrays.copyOf(whole, cut), Format.TRIG, options))
                        .isInstanceOf(InputException.class);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    @Timeout(60)
    void anyBytesGiveLegalQuadsOrTheUsersError(int seed) throws IOException {
        byte[] noise = "<>\"'\\@^_:.;,[](){}#|~%-+e1 \n\r\0".getBytes(UTF_8);
        for (Format format : Answers.formatsOfStatements(false)) {
            directions = seed % 2 == 0;
            tripleTerms = directions && format != Format.JSONLD;
            byte[] whole = written(dataset(seed, true), format);
            for (int round = 0; round < 15; round++) {
                byte[] bytes = whole.clone();
                random.ints(1 + random.nextInt(4), 0, bytes.length)
                        .forEach(at -> bytes[at] =
                                random.nextInt(8) == 0 ? (byte) random.nextInt() : noise[random.nextInt(noise.length)]);
                Model model;
                try {
                    model = read(
                            bytes,
                            format,
                            round % 2 == 0 ? new ReadOptions() : new ReadOptions().skipInvalid(skipped -> {}));
                } catch (InputException e) {
                    assertThat(e.getMessage()).startsWith("data").doesNotContain("Exception");
                    continue;
                }
                assertThat(read(written(model, Format.NQUADS), Format.NQUADS, new ReadOptions()))
                        .hasSameSizeAs(model);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theBinaryFormatsKeepEveryTermAndJenaAgreesOnItsOwn(int seed) throws IOException {
        Model model = dataset(seed, true);
        for (Format format : Format.BINARY_RDF) {
            byte[] bytes = written(model, format);
            assertThat(Models.isomorphic(read(bytes, format, new ReadOptions()), model))
                    .as("%s", format)
                    .isTrue();
            assertThatThrownBy(() -> read(Arrays.copyOf(bytes, bytes.length - 1), format, new ReadOptions()))
                    .isInstanceOf(InputException.class);
        }
        DatasetGraph theirs = jena(written(model, Format.NQUADS), Format.NQUADS);
        assertThat(IsoMatcher.isomorphic(
                        org.apache.jena.riot.RDFParser.source(new ByteArrayInputStream(written(model, Format.TRDF)))
                                .lang(Lang.RDFTHRIFT)
                                .toDatasetGraph(),
                        theirs))
                .isTrue();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        RDFDataMgr.write(out, theirs, Lang.RDFTHRIFT);
        assertThat(IsoMatcher.isomorphic(
                        jena(
                                written(read(out.toByteArray(), Format.TRDF, new ReadOptions()), Format.NQUADS),
                                Format.NQUADS),
                        theirs))
                .isTrue();
    }
}
