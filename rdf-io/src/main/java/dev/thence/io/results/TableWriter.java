package dev.thence.io.results;

import dev.thence.io.write.StatementWriter;
import dev.thence.io.write.TermFormatter;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.eclipse.rdf4j.query.BindingSet;

/**
 * Solutions in columns, for a terminal. No cell is cut: after one that is too wide for any column, the row goes on in
 * the next line.
 */
final class TableWriter {
    /** Rows are measured so many at a time, and a column may widen from one lot to the next. */
    private static final int MEASURED_ROWS = 1000;

    private static final int WIDEST = 100;
    private static final int GAP = 2;

    private final List<String> names;
    private final TermFormatter notation;
    private final int[] widths;
    private final StringBuilder text = new StringBuilder();

    TableWriter(List<String> names, TermFormatter notation) {
        this.names = names;
        this.notation = notation;
        this.widths = names.stream().mapToInt(TableWriter::width).toArray();
    }

    void write(Iterator<? extends BindingSet> solutions, OutputStream out) throws IOException {
        List<List<String>> rows = measured(solutions);
        append(names);
        append(Arrays.stream(widths).mapToObj("-"::repeat).toList());
        for (; !rows.isEmpty(); rows = measured(solutions)) {
            for (List<String> row : rows) {
                append(row);
                StatementWriter.drain(text, out, false);
            }
        }
        StatementWriter.drain(text, out, true);
    }

    private List<List<String>> measured(Iterator<? extends BindingSet> solutions) {
        List<List<String>> rows = new ArrayList<>();
        while (rows.size() < MEASURED_ROWS && solutions.hasNext()) {
            BindingSet solution = solutions.next();
            List<String> row = names.stream()
                    .map(name -> solution.hasBinding(name) ? notation.brief(solution.getValue(name)) : "")
                    .toList();
            Arrays.setAll(widths, i -> Math.max(widths[i], Math.min(WIDEST, width(row.get(i)))));
            rows.add(row);
        }
        return rows;
    }

    private void append(List<String> row) {
        int start = 0;
        for (int i = 0; i < widths.length; i++) {
            text.append(row.get(i));
            start += widths[i] + GAP;
            if (i + 1 < widths.length) {
                int spare = widths[i] - width(row.get(i));
                text.append(spare < 0 ? "\n" + " ".repeat(start) : " ".repeat(spare + GAP));
            }
        }
        text.append('\n');
    }

    /** The columns that a text takes on a terminal. */
    private static int width(String cell) {
        return cell.codePoints()
                .map(c -> c < 0x300 ? 1 : isInvisible(c) ? 0 : isWide(c) ? 2 : 1)
                .sum();
    }

    private static boolean isInvisible(int c) {
        int type = Character.getType(c);
        return type == Character.NON_SPACING_MARK || type == Character.ENCLOSING_MARK || type == Character.FORMAT;
    }

    /** East Asian scripts, full-width forms and emoji. */
    private static boolean isWide(int c) {
        return (c >= 0x1100 && c < 0x1160)
                || (c >= 0x2e80 && c < 0xa4d0)
                || (c >= 0xac00 && c < 0xd7a4)
                || (c >= 0xf900 && c < 0xfb00)
                || (c >= 0xff01 && c < 0xff61)
                || (c >= 0x1f300 && c < 0x1fb00)
                || (c >= 0x20000 && c < 0x40000);
    }
}
