package dev.thence.replica;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Preconditions;
import dev.thence.Regime;
import dev.thence.io.write.TermScanner;
import dev.thence.storage.file.MaintainedReasoning;
import dev.thence.store.layer.ChangeSink;
import dev.thence.store.layer.Setting;
import java.io.ByteArrayOutputStream;
import java.util.List;
import org.eclipse.rdf4j.model.Value;

/**
 * Reads what {@link PatchWriter} writes. It checks no IRI or language tag: a replica holds whatever its primary does.
 */
final class PatchReader {

    private final ChangeSink out;
    /** The start of a line that a later record ends. */
    private final ByteArrayOutputStream unfinished = new ByteArrayOutputStream();

    private TermScanner line = new TermScanner("");
    private boolean owl;

    PatchReader(ChangeSink out) {
        this.out = out;
    }

    /** Throws {@link IllegalArgumentException} or {@link IndexOutOfBoundsException} at a line that is malformed. */
    void read(byte[] record) {
        int from = 0;
        for (int end = 0; end < record.length; end++) {
            if (record[end] == '\n') {
                unfinished.write(record, from, end - from);
                line = new TermScanner(unfinished.toString(UTF_8));
                unfinished.reset();
                from = end + 1;
                apply();
            }
        }
        unfinished.write(record, from, record.length - from);
    }

    private void apply() {
        String operation = line.word();
        switch (operation) {
            case "A", "D" -> out.quad(operation.equals("A"), term(), term(), term(), line.isAt(" .") ? null : term());
            case "PA" -> out.prefix(term().stringValue(), term().stringValue());
            case "PD" -> out.prefix(term().stringValue(), null);
            case "H" -> header();
            default -> Preconditions.checkArgument(List.of("TX", "TC").contains(operation), "unknown operation");
        }
    }

    private void header() {
        String name = line.word();
        if (name.equals("maintain")) {
            owl = Regime.parse(term().stringValue()) == Regime.OWL_RL;
        } else if (name.equals("rules")) {
            out.reasoning(new MaintainedReasoning(owl, term().stringValue()));
        } else {
            Setting.find(name).ifPresent(setting -> out.setting(setting, term().stringValue()));
        }
    }

    private Value term() {
        return line.term();
    }
}
