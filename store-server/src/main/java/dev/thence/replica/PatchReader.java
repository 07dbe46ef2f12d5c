package dev.thence.replica;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Preconditions;
import dev.thence.Regime;
import dev.thence.io.write.TermFormatter;
import dev.thence.storage.file.MaintainedReasoning;
import dev.thence.store.layer.ChangeSink;
import dev.thence.store.layer.Setting;
import java.io.ByteArrayOutputStream;
import java.util.List;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.rio.helpers.NTriplesUtil;

/**
 * Reads what {@link PatchWriter} writes. It checks no IRI or language tag: a replica holds whatever its primary does.
 */
final class PatchReader {
    private static final ValueFactory VALUES = SimpleValueFactory.getInstance();

    private final ChangeSink out;
    /** The start of a line that a later record ends. */
    private final ByteArrayOutputStream unfinished = new ByteArrayOutputStream();

    private String line = "";
    private int at;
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
                line = unfinished.toString(UTF_8);
                unfinished.reset();
                from = end + 1;
                apply();
            }
        }
        unfinished.write(record, from, record.length - from);
    }

    private void apply() {
        at = 0;
        String operation = upTo(' ');
        switch (operation) {
            case "A", "D" ->
                out.quad(operation.equals("A"), term(), term(), term(), line.startsWith(" .", at) ? null : term());
            case "PA" -> out.prefix(term().stringValue(), term().stringValue());
            case "PD" -> out.prefix(term().stringValue(), null);
            case "H" -> header();
            default -> Preconditions.checkArgument(List.of("TX", "TC").contains(operation), "unknown operation");
        }
    }

    private void header() {
        at++;
        String name = upTo(' ');
        if (name.equals("maintain")) {
            owl = Regime.parse(term().stringValue()) == Regime.OWL_RL;
        } else if (name.equals("rules")) {
            out.reasoning(new MaintainedReasoning(owl, term().stringValue()));
        } else {
            Setting.find(name).ifPresent(setting -> out.setting(setting, term().stringValue()));
        }
    }

    /** Reads a space and the term after it. */
    private Value term() {
        at += 2;
        return switch (line.charAt(at - 1)) {
            case '<' -> VALUES.createIRI(enclosed('>'));
            case '_' -> TermFormatter.unlabelled(VALUES.createBNode(upTo(' ').substring(1)));
            case '"' -> literal(enclosed('"'));
            default -> throw new IllegalArgumentException("not a term");
        };
    }

    private Literal literal(String label) {
        if (line.startsWith("^^<", at)) {
            at += 3;
            return VALUES.createLiteral(label, VALUES.createIRI(enclosed('>')));
        }
        return line.charAt(at) == '@'
                ? VALUES.createLiteral(label, upTo(' ').substring(1))
                : VALUES.createLiteral(label);
    }

    private String enclosed(char closing) {
        String text = upTo(closing);
        at++;
        return text;
    }

    /** Reads up to a character that is not escaped, and undoes the escapes. */
    private String upTo(char end) {
        int from = at;
        while (line.charAt(at) != end) {
            at += line.charAt(at) == '\\' ? 2 : 1;
        }
        return NTriplesUtil.unescapeString(line.substring(from, at));
    }
}
