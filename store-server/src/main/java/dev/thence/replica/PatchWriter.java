package dev.thence.replica;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.thence.Regime;
import dev.thence.io.write.TermFormatter;
import dev.thence.request.PatchText;
import dev.thence.storage.file.MaintainedReasoning;
import dev.thence.store.layer.ChangeSink;
import dev.thence.store.layer.Setting;
import java.util.Arrays;
import java.util.function.BiConsumer;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Values;
import org.jspecify.annotations.Nullable;

/**
 * Writes one commit as RDF Patch, cut into records. A record ends with a line, unless one line is longer than a record.
 */
final class PatchWriter implements ChangeSink {
    /** Half of what a broker takes by default. */
    static final int RECORD_BYTES = 1 << 19;

    private final RecordHeaders recordHeaders;
    private final BiConsumer<RecordHeaders, byte[]> records;
    private final StringBuilder text = new StringBuilder();
    /** The last IRI in each place, as it is written. Changes come sorted, so most IRIs repeat it. */
    private final @Nullable Value[] lastIris = new Value[4];

    private final String[] written = {"", "", "", ""};
    private int part;
    private boolean begun;

    /** The headers are those of the first record. */
    PatchWriter(RecordHeaders recordHeaders, BiConsumer<RecordHeaders, byte[]> records) {
        this.recordHeaders = recordHeaders;
        this.records = records;
        text.append("H id ").append(id(recordHeaders.commit())).append(" .\n");
        if (recordHeaders.kind() == RecordHeaders.Kind.COMMIT) {
            text.append("H prev ").append(id(recordHeaders.commit() - 1)).append(" .\n");
        }
    }

    /** It is written as headers, which other readers of RDF Patch pass over. */
    @Override
    public void reasoning(MaintainedReasoning reasoning) {
        text.append("H maintain \"")
                .append(reasoning.owl() ? Regime.OWL_RL : Regime.RDFS)
                .append("\" .\nH rules ");
        TermFormatter.append(text, Values.literal(reasoning.rules())).append(" .\n");
    }

    @Override
    public void setting(Setting setting, String value) {
        TermFormatter.append(text.append("H ").append(setting).append(' '), Values.literal(value))
                .append(" .\n");
    }

    private void begin() {
        text.append(begun ? "" : "TX .\n");
        begun = true;
    }

    private String id(long commit) {
        return PatchText.id(recordHeaders.store(), commit);
    }

    @Override
    public void quad(boolean added, Value s, Value p, Value o, @Nullable Value g) {
        line(added ? "A" : "D", s, p, o, g);
    }

    @Override
    public void prefix(String name, @Nullable String namespace) {
        line(
                namespace == null ? "PD" : "PA",
                Values.literal(name),
                namespace == null ? null : Values.literal(namespace));
    }

    private void line(String operation, @Nullable Value... terms) {
        begin();
        // A character is at most three bytes, so this many and a usual line fit in a record.
        if (text.length() > RECORD_BYTES / 4) {
            flush(false);
        }
        text.append(operation);
        for (int place = 0; place < terms.length; place++) {
            Value term = terms[place];
            if (term instanceof IRI) {
                if (!term.equals(lastIris[place])) {
                    lastIris[place] = term;
                    written[place] = TermFormatter.full(term);
                }
                text.append(' ').append(written[place]);
            } else if (term != null) {
                PatchText.append(text.append(' '), term);
            }
        }
        text.append(" .\n");
    }

    void finish() {
        begin();
        text.append("TC .\n");
        flush(true);
    }

    private void flush(boolean last) {
        byte[] bytes = text.toString().getBytes(UTF_8);
        text.setLength(0);
        for (int from = 0; from < bytes.length; from += RECORD_BYTES) {
            int to = Math.min(bytes.length, from + RECORD_BYTES);
            records.accept(
                    new RecordHeaders(
                            recordHeaders.store(),
                            recordHeaders.epoch(),
                            recordHeaders.kind(),
                            recordHeaders.commit(),
                            part++,
                            last && to == bytes.length),
                    Arrays.copyOfRange(bytes, from, to));
        }
    }
}
