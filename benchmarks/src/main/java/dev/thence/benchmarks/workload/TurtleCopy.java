package dev.thence.benchmarks.workload;

import dev.thence.io.parse.Input;
import dev.thence.io.parse.ReadOptions;
import dev.thence.io.read.Loader;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.zip.GZIPOutputStream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.eclipse.rdf4j.rio.RDFWriter;
import org.eclipse.rdf4j.rio.Rio;
import org.eclipse.rdf4j.rio.helpers.BasicWriterSettings;

/** Writes a data set as Turtle, in its own order, with a prefix for each namespace of its properties and classes. */
public final class TurtleCopy {
    private TurtleCopy() {}

    /** Gives the files, with a gzipped copy in a folder in the place of each that is gzipped N-Triples. */
    public static List<Path> of(List<Path> files, Path folder) throws IOException {
        List<Path> copies = new ArrayList<>();
        for (Path file : files) {
            String name = file.getFileName().toString();
            copies.add(name.endsWith(".nt.gz") ? copy(file, folder.resolve(name.replace(".nt.gz", ".ttl.gz"))) : file);
        }
        return copies;
    }

    private static Path copy(Path file, Path copy) throws IOException {
        Set<String> namespaces = new LinkedHashSet<>();
        Loader.read(
                List.of(Input.of(file)),
                new ReadOptions(),
                triple ->
                        namespaces.add((triple.getPredicate().equals(RDF.TYPE) && triple.getObject() instanceof IRI type
                                        ? type
                                        : triple.getPredicate())
                                .getNamespace()));
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(copy), 1 << 16)) {
            RDFWriter turtle = Rio.createWriter(RDFFormat.TURTLE, out).set(BasicWriterSettings.PRETTY_PRINT, false);
            turtle.startRDF();
            List<String> numbered = List.copyOf(namespaces);
            numbered.forEach(namespace -> turtle.handleNamespace("n" + numbered.indexOf(namespace), namespace));
            Loader.read(List.of(Input.of(file)), new ReadOptions(), turtle::handleStatement);
            turtle.endRDF();
        }
        return copy;
    }
}
