package dev.thence.browse;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.thence.Regime;
import dev.thence.closure.Edges;
import dev.thence.index.Index;
import dev.thence.query.Budget;
import dev.thence.store.Scan;
import dev.thence.store.Snapshot;
import dev.thence.term.Ids;
import dev.thence.term.Vocabulary;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.eclipse.rdf4j.model.Value;

/** The classes or the properties, a level at a time, so that a hierarchy of any size can be walked. */
public final class Hierarchy {
    private static final int PAGE = 100;

    private final Survey survey;
    private final JsonGenerator json;
    private final Edges edges;
    private final boolean classes;
    private final long below;

    public Hierarchy(Snapshot snapshot, Budget budget, JsonGenerator json, boolean classes) {
        this.survey = new Survey(snapshot, budget, json);
        this.json = json;
        this.edges = new Edges(snapshot.cursor(Index.EDGES));
        this.classes = classes;
        this.below = classes ? Vocabulary.SUB_CLASS_OF : Vocabulary.SUB_PROPERTY_OF;
    }

    private LongStream members() {
        return LongStream.of(survey.find(Scan.ANY, Vocabulary.TYPE, classes ? Vocabulary.CLASS : Vocabulary.PROPERTY))
                .filter(Ids::isIri);
    }

    /** Writes the first IRIs that start with a text, in any letter case. */
    public void writeCompletions(String start) throws IOException {
        String[] names = members()
                .mapToObj(survey::text)
                .filter(iri -> iri.regionMatches(true, 0, start, 0, start.length()))
                .sorted()
                .limit(PAGE)
                .toArray(String[]::new);
        json.writeArray(names, 0, names.length);
    }

    /** Writes a page of the top level: of the data's own terms, or of the standard vocabularies'. */
    public void writeRoots(boolean standard, int offset) throws IOException {
        write(members().filter(id -> survey.isStandard(id) == standard && isRoot(id, standard)), offset);
    }

    public void writeChildren(Value parent, int offset) throws IOException {
        write(children(survey.snapshot.dictionary().id(parent)), offset);
    }

    /** A root has nothing named above it, except what is above everything, and the other members of its cycle. */
    private boolean isRoot(long id, boolean standard) {
        return LongStream.of(survey.find(id, below, Scan.ANY))
                .noneMatch(above -> Ids.isIri(above)
                        && !survey.holds(above, below, id)
                        && !survey.holds(Vocabulary.RESOURCE, below, above)
                        && survey.isStandard(above) == standard);
    }

    /** The named terms directly below one, or below it through blank nodes only. */
    private LongStream children(long parent) {
        LongArrayList open = LongArrayList.of(parent);
        LongOpenHashSet seen = new LongOpenHashSet(open);
        while (!open.isEmpty()) {
            for (long child : edges.subjects(below, open.popLong())) {
                if (seen.add(child) && Ids.isBlank(child)) {
                    open.add(child);
                }
            }
        }
        return seen.longStream().filter(id -> id != parent && Ids.isIri(id));
    }

    private void write(LongStream level, int offset) throws IOException {
        Map<String, Long> byName = new TreeMap<>();
        level.forEach(id -> byName.put(survey.text(id), id));
        json.writeStartObject();
        json.writeNumberField("total", byName.size());
        json.writeArrayFieldStart("nodes");
        for (long id : byName.values().stream().skip(offset).limit(PAGE).toList()) {
            json.writeStartObject();
            survey.writeLabelled(id);
            json.writeNumberField("asserted", count(Regime.SIMPLE, id));
            json.writeNumberField("entailed", count(Regime.RDFS, id));
            json.writeNumberField("children", children(id).count());
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeEndObject();
    }

    private long count(Regime regime, long id) {
        return classes ? survey.count(regime, Vocabulary.TYPE, id) : survey.count(regime, id, Scan.ANY);
    }
}
