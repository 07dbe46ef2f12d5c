package dev.thence.workbench;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.thence.Regime;
import dev.thence.quad.Scan;
import dev.thence.quad.TripleView;
import dev.thence.reason.rdfs.SchemaEdges;
import dev.thence.search.NameWords;
import dev.thence.term.Ids;
import dev.thence.term.Vocabulary;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.RDFS;

/** The classes or the properties, a level at a time, so that a hierarchy of any size can be walked. */
public final class Hierarchy {
    private static final int PAGE = 100;

    private static final List<IRI> KINDS_OF_CLASS = List.of(RDFS.CLASS, OWL.CLASS, OWL.DEPRECATEDCLASS);
    private static final List<IRI> KINDS_OF_PROPERTY = List.of(
            RDF.PROPERTY,
            OWL.OBJECTPROPERTY,
            OWL.DATATYPEPROPERTY,
            OWL.ANNOTATIONPROPERTY,
            OWL.FUNCTIONALPROPERTY,
            OWL.INVERSEFUNCTIONALPROPERTY,
            OWL.TRANSITIVEPROPERTY,
            OWL.SYMMETRICPROPERTY,
            OWL.ASYMMETRICPROPERTY,
            OWL.REFLEXIVEPROPERTY,
            OWL.IRREFLEXIVEPROPERTY);

    private final SnapshotView snapshotView;
    private final JsonGenerator json;
    private final SchemaEdges edges;

    /** The tree is that of the RDFS closure, whose edges it walks. */
    private final TripleView rdfs;

    private final boolean classes;
    private final long below;

    public Hierarchy(SnapshotView view, boolean classes) {
        this.snapshotView = view;
        this.json = view.json;
        this.edges = view.snapshot.edges();
        this.rdfs = new TripleView(view.snapshot, Regime.RDFS, view.budget);
        this.classes = classes;
        this.below = classes ? Vocabulary.SUB_CLASS_OF : Vocabulary.SUB_PROPERTY_OF;
    }

    /** RDFS makes a class or a property of whatever is used as one. Those that only OWL declares are added. */
    private LongStream members() {
        TripleView view = snapshotView.widest;
        return (classes ? KINDS_OF_CLASS : KINDS_OF_PROPERTY)
                .stream()
                        .flatMapToLong(kind -> LongStream.of(view.subjects(Vocabulary.TYPE, view.id(kind))))
                        .filter(Ids::isIri)
                        .distinct();
    }

    /** Writes the first IRIs that start with a text, in any letter case. */
    public void writeCompletions(String start) throws IOException {
        String[] names = members()
                .mapToObj(snapshotView::text)
                .filter(iri -> iri.regionMatches(true, 0, start, 0, start.length()))
                .sorted()
                .limit(PAGE)
                .toArray(String[]::new);
        json.writeArray(names, 0, names.length);
    }

    /** Writes a page of the top level: of the data's own terms, or of the standard vocabularies'. */
    public void writeRoots(boolean standard, int offset) throws IOException {
        write(members().filter(id -> snapshotView.isStandard(id) == standard && isRoot(id, standard)), offset);
    }

    /** Writes a page of those whose local name or label has all the words of a text, or whose IRI starts as given, unless that is empty. */
    public void writeMatches(String text, String iri, int offset) throws IOException {
        List<String> words = NameWords.of(text);
        write(
                members().filter(id -> {
                    String own = snapshotView.text(id);
                    String known = String.join("", NameWords.of(NameWords.localName(own))) + " "
                            + String.join(
                                    "",
                                    NameWords.of(snapshotView.names.label(id).orElse("")));
                    return iri.isEmpty()
                            ? words.stream().allMatch(known::contains)
                            : own.regionMatches(true, 0, iri, 0, iri.length());
                }),
                offset);
    }

    /** The data's own class that has the most asserted instances, if it has any. */
    public Optional<Value> commonest() {
        return members()
                .filter(id ->
                        snapshotView.asserted.holds(Scan.ANY, Vocabulary.TYPE, id) && !snapshotView.isStandard(id))
                .mapToObj(id -> Map.entry(id, count(snapshotView.asserted, id)))
                .max(Map.Entry.comparingByValue())
                .map(most -> rdfs.term(most.getKey()));
    }

    public void writeChildren(Value parent, int offset) throws IOException {
        write(children(snapshotView.snapshot.dictionary().id(parent)), offset);
    }

    /** A root has nothing named above it, except what is above everything, and the other members of its cycle. */
    private boolean isRoot(long id, boolean standard) {
        return LongStream.of(rdfs.objects(id, below))
                .noneMatch(above -> Ids.isIri(above)
                        && !rdfs.holds(above, below, id)
                        && !rdfs.holds(Vocabulary.RESOURCE, below, above)
                        && snapshotView.isStandard(above) == standard);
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

    /** What the data uses most comes first, and then what has the most below it. */
    private void write(LongStream level, int offset) throws IOException {
        record Member(long id, long uses, long children, String name) {}
        List<Member> members = level.mapToObj(id -> new Member(
                        id, count(snapshotView.entailed, id), children(id).count(), snapshotView.text(id)))
                .sorted(Comparator.comparingLong(Member::uses)
                        .thenComparingLong(Member::children)
                        .reversed()
                        .thenComparing(Member::name))
                .toList();
        json.writeStartObject();
        json.writeNumberField("total", members.size());
        json.writeArrayFieldStart("nodes");
        for (Member member : members.stream().skip(offset).limit(PAGE).toList()) {
            json.writeStartObject();
            snapshotView.write("term", member.id);
            json.writeNumberField("asserted", count(snapshotView.asserted, member.id));
            json.writeNumberField("entailed", member.uses);
            json.writeNumberField("children", member.children);
            json.writeEndObject();
        }
        json.writeEndArray();
        json.writeEndObject();
    }

    private long count(TripleView view, long id) {
        return classes ? view.count(Scan.ANY, Vocabulary.TYPE, id) : view.count(Scan.ANY, id, Scan.ANY);
    }
}
