package dev.thence.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.PublicData;
import dev.thence.Run;
import dev.thence.storage.file.StoreDirectory;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.XSD;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.function.ThrowingConsumer;
import org.junit.jupiter.api.io.TempDir;

/** Kinds of file that are easy to misread, through {@code load}. A line is a file's name, its text, and what comes of it. */
class ReadingTest {
    private static final String RDF_XML = "<rdf:RDF xmlns:rdf='" + RDF.NAMESPACE
            + "' xmlns='urn:' xmlns:g='urn:g' xmlns:l='urn:l' xml:base='http://E.org/%C3%A9/./d'>\n%s</rdf:RDF>";

    @TempDir
    Path folder;

    private Run load(String name, String text, Object... options) throws IOException {
        StoreDirectory.discard(folder.resolve("store"));
        String whole = name.endsWith(".rdf")
                ? RDF_XML.replace("%s", text)
                : name.endsWith("json") || name.endsWith(".jsonld") ? text.replace('\'', '"') : text;
        Path file = Files.writeString(folder.resolve(name), whole.replace("\u00B6", "\n"));
        return Run.thence(Stream.concat(Stream.of("load", folder.resolve("store"), file), Stream.of(options))
                .toArray());
    }

    private String dump() {
        return Run.thence("dump", folder.resolve("store"))
                .ok()
                .lines()
                .map(line -> line.replace(XSD.NAMESPACE, "")
                        .replace(RDF.NAMESPACE, "")
                        .replaceAll("_:\\w+", "_")
                        .replace(" .", ""))
                .sorted()
                .collect(Collectors.joining("; "));
    }

    private static Stream<DynamicTest> rows(String lines, ThrowingConsumer<String[]> test) {
        return lines.lines().map(line -> DynamicTest.dynamicTest(line, () -> test.accept(line.split(" => ", -1))));
    }

    @TestFactory
    Stream<DynamicTest> validFilesAreReadExactly() {
        return rows(
                """
a.ttl => @base <http://e/o> . <#t1:0> <urn:p> </w/C:X> , <?a:b> . => <http://e/o#t1:0> <urn:p> <http://e/o?a:b>; <http://e/o#t1:0> <urn:p> <http://e/w/C:X>
a.ttl => @base <tag:e,2020:d/x> . <a> <urn:p> <HTTP://1.2.3.4.E:99999999999/./%7e> . => <tag:e,2020:d/a> <urn:p> <HTTP://1.2.3.4.E:99999999999/./%7e>
a.trig => PREFIX baseball: <urn:b> PREFIX graph: <urn:g> PREFIX prefix: <urn:p> graph:s prefix: baseball: . => <urn:gs> <urn:p> <urn:b>
a.trig => @prefix:<urn:>.:g{:s:p :p"x"@en}{:s a 1.} => <urn:s:p> <urn:p> "x"@en <urn:g>; <urn:s> <type> "1"^^<integer>
a.ttl => \uFEFF<urn:a> <urn:p> <urn:o> .¶\uFEFF@prefix : <urn:> . :b :p :o . => <urn:a> <urn:p> <urn:o>; <urn:b> <urn:p> <urn:o>
a.nt => \uFEFF<urn:a> <urn:p> <urn:o> .¶\uFEFF<urn:b> <urn:p> <urn:o> . => <urn:a> <urn:p> <urn:o>; <urn:b> <urn:p> <urn:o>
a.jsonld => \uFEFF{'@id':'urn:a','urn:p':'x'}¶\uFEFF{'@id':'urn:b','urn:p':'x'} => <urn:a> <urn:p> "x"; <urn:b> <urn:p> "x"
a.ttl => PREFIX true: <urn:> true:s true:p true .true:s\\. true:p true:a.b. => <urn:s.> <urn:p> <urn:a.b>; <urn:s> <urn:p> "true"^^<boolean>
a.rdf => <rdf:Description rdf:about='#a:b'><p> </p><q>¶</q></rdf:Description> => <http://E.org/%C3%A9/./d#a:b> <urn:p> " "; <http://E.org/%C3%A9/./d#a:b> <urn:q> "\\n"
a.rdf => <rdf:Description><p rdf:parseType='Literal'><g:P l:h='u'/> </p></rdf:Description> => _ <urn:p> "<g:P xmlns:g=\\"urn:g\\" xmlns:l=\\"urn:l\\" l:h=\\"u\\"></g:P> "^^<XMLLiteral>
a.jsonld => {'@context':{'@base':'http://e/%20/'},'@id':'a%2Fb','urn:p':{'@id':'#c:%C3%A9'}} => <http://e/%20/a%2Fb> <urn:p> <http://e/%20/#c:%C3%A9>
a.jsonld => {'@id':'_:b','urn:p':1}¶{'@id':'_:b','urn:p':1}¶[{'urn:p':2}] => _ <urn:p> "1"^^<integer>; _ <urn:p> "1"^^<integer>; _ <urn:p> "2"^^<integer>
a.jsonld => {'urn:p':{'@type':'@json','@value':[52.987654321,1.234e-8,9007199254740993]}} => _ <urn:p> "[52.987654321,1.234e-8,9007199254740993]"^^<JSON>
a.jsonld => {'urn:p':[0.30000000000000004,9007199254740993]} => _ <urn:p> "3.0000000000000004E-1"^^<double>; _ <urn:p> "9007199254740993"^^<integer>
a.jsonld => {'@graph':[{'@id':'x_y:s','p':'a b%'}],'@id':'urn:g','@context':{'p':'urn:p','x_y':'urn:'}} => <urn:s> <urn:p> "a b%" <urn:g>
a.jsonld => {'@id':'urn:s','@comment':'note','urn:p':'\uF720\u00A0'} => <urn:s> <urn:p> "\uF720\u00A0"
""",
                row -> {
                    load(row[0], row[1]).ok();
                    assertThat(dump()).isEqualTo(row[2]);
                });
    }

    @TestFactory
    Stream<DynamicTest> aRefusalNamesTheCause() {
        return rows("""
a.trig => @prefix : <urn:> .¶:s :p 12 => line 2: expected '.', ';' or ',', found the end of the file
a.trig => @prefix e: <urn:> .¶e:s e:p "a"¶e:t e:p "b" . => line 3: expected '.'
a.ttl => <urn:s> <urn:p> <urn:o> {| <urn:q> 1 . => expected '|}'
a.ttl => VERSION 1.2 => expected a version in quotes
a.ttl => <<( <urn:a> <urn:b> 1 )>> <urn:p> <urn:o> . => a triple term can only be an object
a.nt => <urn:s> <urn:p> << <urn:a> <urn:b> <urn:c> >> . => For a file of RDF-star
a.nt => <urn:s> <urn:p> "a"@en--up . => a base direction is --ltr or --rtl
a.rdf => <rdf:Description>¶<p>1</p>¶<p rdf:resource='urn:a b'/></rdf:Description> => line 4: <urn:a b> is not a valid IRI: a space
a.jsonld => {'@context':{'@base':'http://e/'},'@graph':[¶{'@id':'a 1','urn:p':1}]} => line 2: <http://e/a 1> is not a valid IRI
a.jsonld => {'@context':{'@base':null},'@id':'a','urn:p':1} => <a> is relative
a.jsonld => {'urn:p':1,} => no comma before a closing bracket
a.jsonld => {'urn:p':1,'urn:p':2} => given twice
a.jsonld => {'@graph':[{'urn:p':1} => cut short
a.jsonld => {'@context':'https://e.invalid','p':1} => --context https://e.invalid=FILE
a.owl => <Ontology xmlns="http://www.w3.org/2002/07/owl#"/> => OWL/XML
a.owl => Prefix(:=<urn:>) => functional syntax
a.omn => Prefix: : <urn:> => Manchester syntax
a.xml => <TriX xmlns="http://www.w3.org/2004/03/trix/trix-1/"/> => TriX
a.hdt => $HDT => HDT
a.obo => format-version: 1.2¶[Term]¶id: X:1 => OBO's flat format, which is not RDF. Save it as
a.txt => [Term]¶id: X:1 => OBO's flat format
a.csv => name,age¶Ada,36 => a CSV table, not RDF. Convert
a.tsv => name => a TSV table
a.xlsx => PK => an Excel workbook
a.jelly => x => Jelly
""", row -> assertThat(load(row[0], row[1]).refused()).contains(row[2]));
    }

    @TestFactory
    Stream<DynamicTest> whatJsonLdDropsDrawsAWarning() {
        return rows(
                """
{'@context':{'n':'urn:n'},'n':'A','age':3} => the key 'age' has no IRI
{'@id':'urn:s'} => yields no triples
{'urn:p':{'@value':'a','@direction':'rtl'}} => @direction
{'_:p':1} => property is a blank node
""",
                row -> assertThat(load("a.jsonld", row[0]).err())
                        .containsOnlyOnce(row[1])
                        .contains("Loaded"));
    }

    @TestFactory
    Stream<DynamicTest> skippingResumesOnlyWhereThatIsCertain() {
        return rows("""
<urn:a> <urn:p> 1 ; x:q 'a . b' .¶<urn:b> <urn:p> <urn:o> . => <urn:b> <urn:p> <urn:o>
<urn:g> { <urn:a> <urn:p> [ 1 ] . <urn:b> <urn:p> <urn:o> . <urn:c> } => <urn:b> <urn:p> <urn:o> <urn:g>
<urn:a> <urn:p> <urn:a b> , <urn:o> . => <urn:a> <urn:p> <urn:o>
<urn:a> <urn:p> "open .¶<urn:b> <urn:p> <urn:o> . => refused
<urn:a> <urn:p> ¶@prefix : <urn:> . => refused
<urn:a> <urn:p> <urn:o> . <urn:b> <urn:p> => refused
""", row -> {
            Run run = load("a.trig", row[0], "--skip-invalid");
            assertThat(run.status() == 0 ? dump() : "refused").isEqualTo(row[1]);
        });
    }

    @Test
    void contextsComeFromBesideTheDocumentOrFromTheOption() throws IOException {
        Path context = Files.writeString(folder.resolve("my context.jsonld"), "{\"@context\":{\"@vocab\":\"urn:\"}}");
        load("a.jsonld", "{'@context':'my%20context.jsonld','@id':'urn:s','p':'a'}", "--base", "http://e/")
                .ok();
        assertThat(dump()).isEqualTo("<urn:s> <urn:p> \"a\"");
        load(
                        "a.jsonld",
                        "{'@context':'https://e.invalid/','@id':'urn:s','p':'b'}",
                        "--context",
                        "https://e.invalid=" + context)
                .ok();
        assertThat(dump()).isEqualTo("<urn:s> <urn:p> \"b\"");
    }

    @Test
    void strayFilesInAFolderOrATarArePassedOverAndACutTarIsRefused() throws IOException {
        Map<String, String> files = new TreeMap<>(Map.of(
                "data.nt", "<urn:s> <urn:p> <urn:o> .",
                "package.json", "{\"name\": \"x\"}",
                "pom.xml", "<project xmlns='urn:maven:'><name>x</name></project>"));
        ByteArrayOutputStream tar = new ByteArrayOutputStream();
        try (TarArchiveOutputStream out = new TarArchiveOutputStream(tar)) {
            for (Map.Entry<String, String> file : files.entrySet()) {
                Path path = Files.writeString(
                        Files.createDirectories(folder.resolve("in")).resolve(file.getKey()), file.getValue());
                out.putArchiveEntry(new TarArchiveEntry(path, "./" + file.getKey()));
                Files.copy(path, out);
                out.closeArchiveEntry();
            }
        }
        for (Path input : List.of(folder.resolve("in"), Files.write(folder.resolve("in.tar"), tar.toByteArray()))) {
            assertThat(Run.thence("load", folder.resolve("store"), input).err())
                    .contains("package.json: passed over", "pom.xml: passed over");
            assertThat(dump()).isEqualTo("<urn:s> <urn:p> <urn:o>");
        }
        Files.write(folder.resolve("in.tar"), Arrays.copyOf(tar.toByteArray(), 1024));
        assertThat(Run.thence("load", folder.resolve("store"), folder.resolve("in.tar"))
                        .refused())
                .contains("cut short");
    }

    @Test
    void aLongGraphLoadsInASmallHeapAndOneHugeNodeIsRefused() throws Exception {
        String nodes = IntStream.range(0, 200_000)
                .mapToObj(i -> "{\"@id\":\"urn:" + i + "\",\"urn:p\":\"" + i + "\"}")
                .collect(Collectors.joining(","));
        for (String key : List.of("@graph", "urn:all")) {
            Path file = Files.writeString(folder.resolve("long.jsonld"), "{\"" + key + "\":[" + nodes + "]}");
            Process load = Run.process(List.of("-Xmx96m"), "load", folder.resolve("store"), file)
                    .redirectErrorStream(true)
                    .start();
            assertThat(new String(load.getInputStream().readAllBytes(), UTF_8))
                    .contains(key.equals("@graph") ? "Loaded 200,000 triples" : "one JSON-LD node is too large");
            load.waitFor();
        }
    }

    @TestFactory
    Stream<DynamicTest> aNameThatRdfDoesNotDefineDrawsAWarning() {
        return rows(
                """
<rdf:Description><p rdf:resouce='urn:o'/></rdf:Description> => rdf:resouce
<rdf:Descripton rdf:about='urn:s'/> => rdf:Descripton
<rdf:Description><rdf:typ rdf:resource='urn:C'/></rdf:Description> => rdf:typ,
<rdf:Description><p rdf:parseType='resource'/></rdf:Description> => rdf:parseType="resource"
""",
                row -> assertThat(load("a.rdf", row[0]).err()).contains("RDF does not define " + row[1], "Loaded"));
    }

    @Test
    void aCommandThatFailsLeavesNoNewStoreAndKeepsAnOldOne() throws IOException {
        Path store = folder.resolve("store");
        load("a.ttl", "<urn:s> <urn:p> <urn:o> . nonsense").refused();
        assertThat(store).doesNotExist();
        Path bad = folder.resolve("a.ttl");
        Run.thence("serve", store, "--port", 0, "--load", bad).refused();
        assertThat(store).doesNotExist();
        load("b.ttl", "").ok();
        Run.thence("load", store, bad).refused();
        assertThat(dump()).isEmpty();
    }

    @Test
    void checkReportsIllegalTermsAndChecksTheRest() throws IOException {
        Path turtle = Files.writeString(
                folder.resolve("a.ttl"), "<urn:s> <urn:p> <urn:a b> .\n<urn:s> <urn:p> 'x'^^<" + XSD.INTEGER + "> .");
        Path xml = Files.writeString(
                folder.resolve("b.rdf"),
                RDF_XML.replace("%s", "<rdf:Description><p rdf:resource='urn:c d'/></rdf:Description>"));
        Run check = Run.thence("check", turtle, xml);
        assertThat(check.status()).isOne();
        assertThat(check.out()).contains("a.ttl, line 1: <urn:a b>", "b.rdf, line 2: <urn:c d>", "\"x\"^^");
        assertThat(Run.thence("check", PublicData.path("owl/brick")).out()).contains("is not a valid IRI");
    }
}
