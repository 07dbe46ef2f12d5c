package dev.thence.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Strings;
import dev.thence.io.write.Format;
import dev.thence.io.write.StatementWriter;
import dev.thence.io.write.TermFormatter;
import dev.thence.sail.SchemaSummary;
import dev.thence.sail.ThenceConnection;
import dev.thence.sparql.expr.Literals;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.lang3.StringUtils;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;
import org.eclipse.rdf4j.model.vocabulary.VOID;

/** Writes the classes and properties in use: as short text, or in the vocabulary VoID. */
public final class SchemaReport {
    /** The first is the default over HTTP. */
    public static final List<Format> FORMATS =
            List.of(Format.TURTLE, Format.TABLE, Format.NTRIPLES, Format.RDFXML, Format.JSONLD);

    private static final int LONGEST_LABEL = 80;

    private SchemaReport() {}

    public static void write(ThenceConnection connection, Format format, OutputStream out) throws IOException {
        SchemaSummary schema = SchemaSummary.of(connection);
        TermFormatter notation = new TermFormatter(connection.prefixes());
        if (format == Format.TABLE) {
            StringBuilder text = new StringBuilder(
                    String.format(Locale.ROOT, "%,d triples under %s%n", schema.triples(), connection.getRegime()));
            section("Classes, with their instances", schema.classes(), notation, text);
            section("Properties, with their triples", schema.properties(), notation, text);
            out.write(text.toString().getBytes(UTF_8));
            return;
        }
        Resource dataset = Values.bnode("dataset");
        List<Statement> triples = new ArrayList<>();
        add(triples, dataset, RDF.TYPE, VOID.DATASET);
        add(triples, dataset, VOID.TRIPLES, Literals.integer(schema.triples()));
        partitions(schema.classes(), List.of(VOID.CLASS_PARTITION, VOID.CLASS, VOID.ENTITIES), dataset, triples);
        partitions(
                schema.properties(), List.of(VOID.PROPERTY_PARTITION, VOID.PROPERTY, VOID.TRIPLES), dataset, triples);
        Map<String, String> prefixes = new TreeMap<>(notation.prefixes());
        prefixes.putIfAbsent(VOID.PREFIX, VOID.NAMESPACE);
        StatementWriter.write(triples.iterator(), format, prefixes, out);
    }

    private static void section(
            String title, List<SchemaSummary.Entry> entries, TermFormatter notation, StringBuilder text) {
        text.append('\n')
                .append(title)
                .append(entries.size() == SchemaSummary.MAX_TERMS ? " (the most used only)" : "")
                .append('\n');
        int width =
                entries.isEmpty() ? 1 : Long.toString(entries.get(0).count()).length();
        for (SchemaSummary.Entry entry : entries) {
            text.append("  ")
                    .append(Strings.padStart(Long.toString(entry.count()), width, ' '))
                    .append("  ")
                    .append(notation.brief(entry.term()));
            if (entry.label() != null) {
                text.append("  ")
                        .append(notation.brief(Values.literal(
                                StringUtils.abbreviate(entry.label().getLabel(), LONGEST_LABEL))));
            }
            text.append('\n');
        }
    }

    /** The properties are those for a partition, for its term, and for its count. */
    private static void partitions(
            List<SchemaSummary.Entry> entries, List<IRI> properties, Resource dataset, List<Statement> out) {
        for (SchemaSummary.Entry entry : entries) {
            Resource partition = Values.bnode("part" + out.size());
            add(out, dataset, properties.get(0), partition);
            add(out, partition, properties.get(1), entry.term());
            add(out, partition, properties.get(2), Literals.integer(entry.count()));
            if (entry.label() != null) {
                add(out, entry.term(), RDFS.LABEL, entry.label());
            }
        }
    }

    private static void add(List<Statement> out, Resource subject, IRI predicate, Value object) {
        out.add(SimpleValueFactory.getInstance().createStatement(subject, predicate, object));
    }
}
