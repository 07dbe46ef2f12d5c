package dev.thence;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.rio.Rio;

/** A node of a W3C test manifest. Properties are named by their local names. */
public record W3c(Model model, Value node) {
    public static Model read(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            return Rio.parse(
                    in,
                    file.toUri().toString(),
                    Rio.getParserFormatForFileName(file.toString()).orElseThrow());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The tests that a manifest lists, with those of the manifests that it includes. */
    public static List<W3c> tests(Path manifest) {
        Model model = read(manifest);
        List<W3c> tests = new ArrayList<>();
        for (Resource root : model.filter(
                        null, RDF.TYPE, Values.iri("http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#Manifest"))
                .subjects()) {
            tests.addAll(new W3c(model, root).list("entries"));
            new W3c(model, root).list("include").forEach(included -> tests.addAll(tests(included.path())));
        }
        return tests;
    }

    public List<W3c> all(String property) {
        return node.isResource()
                ? model.filter((Resource) node, null, null).stream()
                        .filter(quad -> quad.getPredicate().getLocalName().equals(property))
                        .map(quad -> new W3c(model, quad.getObject()))
                        .toList()
                : List.of();
    }

    public boolean has(String property) {
        return !all(property).isEmpty();
    }

    public W3c get(String property) {
        return all(property).get(0);
    }

    /** The members of a property's list, or its values if they are no list. */
    public List<W3c> list(String property) {
        List<W3c> members = new ArrayList<>();
        for (W3c value : all(property)) {
            W3c rest = value;
            for (; rest.has("first"); rest = rest.get("rest")) {
                members.add(rest.get("first"));
            }
            if (!rest.node.equals(RDF.NIL)) {
                members.add(rest);
            }
        }
        return members;
    }

    public String text() {
        return node.stringValue();
    }

    public String localName() {
        return ((IRI) node).getLocalName();
    }

    public String type() {
        return get("type").localName();
    }

    /** The folder and the name, such as {@code bind/bind01}. */
    public String name() {
        return text().replaceFirst(".*/([^/]+)/manifest[^#]*#", "$1/");
    }

    public Path path() {
        return Path.of(URI.create(text()));
    }

    public String content() {
        try {
            return Files.readString(path());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
