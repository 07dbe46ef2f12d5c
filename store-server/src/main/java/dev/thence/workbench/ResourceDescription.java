package dev.thence.workbench;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.thence.quad.GraphSet;
import dev.thence.quad.Scan;
import dev.thence.term.Ids;
import dev.thence.term.Vocabulary;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.IOException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import org.eclipse.rdf4j.model.Value;

/** All about one resource: the triples from it and to it, by property, and the properties that its classes suggest. */
public final class ResourceDescription {
    /** The most values given for one property. */
    private static final int VALUES = 50;

    /** The triples with one property, in one direction. */
    private static final class Group {
        final LongArrayList asserted = new LongArrayList();
        final LongArrayList inferred = new LongArrayList();
        long count;

        void add(long value, boolean isAsserted) {
            LongArrayList values = isAsserted ? asserted : inferred;
            count++;
            if (values.size() < VALUES) {
                values.add(value);
            }
        }
    }

    private final SnapshotView snapshotView;
    private final JsonGenerator json;

    public ResourceDescription(SnapshotView view) {
        this.snapshotView = view;
        this.json = view.json;
    }

    public void write(Value resource) throws IOException {
        long id = snapshotView.snapshot.dictionary().id(resource);
        json.writeStartObject();

        Map<Long, Group> outgoing = groups(id, Scan.ANY);
        write("outgoing", outgoing);
        write("incoming", groups(Scan.ANY, id));
        json.writeNumberField("uses", snapshotView.entailed.count(Scan.ANY, id, Scan.ANY));
        json.writeNumberField("holds", id == Ids.NONE ? 0 : GraphSizes.of(snapshotView, id));
        json.writeArrayFieldStart("suggested");
        for (long type : snapshotView.entailed.objects(id, Vocabulary.TYPE)) {
            for (long property : type == Vocabulary.RESOURCE
                    ? new long[0]
                    : snapshotView.entailed.subjects(Vocabulary.DOMAIN, type)) {
                if (!outgoing.containsKey(property)) {
                    json.writeStartObject();
                    snapshotView.write("property", property);
                    snapshotView.write("domain", type);
                    json.writeEndObject();
                }
            }
        }
        json.writeEndArray();
        json.writeEndObject();
    }

    private Map<Long, Group> groups(long subject, long object) {
        Map<Long, Group> groups = new HashMap<>();
        int other = subject == Scan.ANY ? 0 : 2;
        // A triple's quads come together, and it is asserted if any of them is.
        Scan quad = new Scan(snapshotView.snapshot, snapshotView.regime, GraphSet.ALL, false)
                .open(subject, Scan.ANY, object, Scan.ANY);
        for (boolean more = snapshotView.next(quad); more; ) {
            long property = quad.get(1);
            long value = quad.get(other);
            boolean asserted = false;
            for (; more && quad.get(1) == property && quad.get(other) == value; more = snapshotView.next(quad)) {
                asserted |= quad.isAsserted();
            }
            groups.computeIfAbsent(property, key -> new Group()).add(value, asserted);
        }
        return groups;
    }

    private void write(String field, Map<Long, Group> groups) throws IOException {
        json.writeArrayFieldStart(field);
        for (long property : groups.keySet().stream()
                .sorted(Comparator.comparing((Long each) -> each != Vocabulary.TYPE)
                        .thenComparing(snapshotView::text))
                .toList()) {
            Group group = requireNonNull(groups.get(property));
            json.writeStartObject();
            snapshotView.write("property", property);
            json.writeNumberField("count", group.count);
            json.writeArrayFieldStart("values");
            // That something is a resource says the least.
            if (group.inferred.rem(Vocabulary.RESOURCE)) {
                group.inferred.add(Vocabulary.RESOURCE);
            }
            for (int i = 0; i < Math.min(VALUES, group.count); i++) {
                boolean asserted = i < group.asserted.size();
                json.writeStartObject();
                snapshotView.write(
                        "term",
                        asserted ? group.asserted.getLong(i) : group.inferred.getLong(i - group.asserted.size()));
                json.writeBooleanField("asserted", asserted);
                json.writeEndObject();
            }
            json.writeEndArray();
            json.writeEndObject();
        }
        json.writeEndArray();
    }
}
