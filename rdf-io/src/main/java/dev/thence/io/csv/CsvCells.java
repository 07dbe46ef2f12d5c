package dev.thence.io.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.common.base.CharMatcher;
import com.google.common.base.Throwables;
import com.google.common.collect.Lists;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
import de.siegmar.fastcsv.reader.FieldModifier;
import dev.thence.InputException;
import dev.thence.io.parse.Input;
import dev.thence.io.parse.StrictDecoder;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.SequenceReader;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Reads a spreadsheet's text: finds its separator and its header, and gives each row with a cell for each name. */
final class CsvCells implements AutoCloseable {
    private static final String SEPARATORS = ",;\t|";
    private static final int SAMPLE = 1 << 16;
    private static final int SAMPLE_ROWS = 50;

    /** Excel's way to name the separator, in a line before the header. */
    private static final java.util.regex.Pattern DECLARED =
            java.util.regex.Pattern.compile("(?i)\"?sep=(.)\"?(\r\n|\r|\n)");

    /** A line that is put after the text. A quote that is never closed swallows it, and the library would not tell. */
    private static final String END = "\uFFFF";

    private final String name;
    private final InputStream bytes;
    private final Iterator<CsvRecord> records;
    private final List<String> header;
    private int linesBefore;
    private long line;

    CsvCells(Input input, @Nullable Charset encoding) {
        name = input.name();
        try {
            BufferedInputStream in = new BufferedInputStream(input.opener().open());
            bytes = in;
            try {
                records = open(in, encoding);
                header = readHeader();
            } catch (IOException | RuntimeException e) {
                in.close();
                throw e;
            }
        } catch (IOException e) {
            throw StrictDecoder.unreadable(name, e);
        }
    }

    private Iterator<CsvRecord> open(BufferedInputStream in, @Nullable Charset encoding) throws IOException {
        in.mark(4);
        if (HexFormat.of().formatHex(in.readNBytes(4)).matches("504b0304|d0cf11e0|1f8b....")) {
            throw new InputException(name + ": this is a workbook or an archive, and not text. Save the sheet as CSV");
        }
        in.reset();
        Reader text = new StrictDecoder(in, StrictDecoder.detect(in).orElse(encoding == null ? UTF_8 : encoding));
        char[] start = new char[SAMPLE];
        String head = new String(start, 0, IOUtils.read(text, start));
        Matcher declared = DECLARED.matcher(head);
        boolean isDeclared = declared.lookingAt();
        linesBefore = isDeclared ? 1 : 0;
        String rest = isDeclared ? head.substring(declared.end()) : head;
        Reader all = new SequenceReader(new StringReader(rest), text, new StringReader("\n" + END));
        char separator = isDeclared ? declared.group(1).charAt(0) : separatorOf(rest);
        if (!isSpaced(rest, separator)) {
            return reader(separator).ofCsvRecord(all).iterator();
        }
        FieldModifier unspaced = new FieldModifier() {
            @Override
            public String modify(long startingLine, int column, boolean quoted, String cell) {
                return quoted || column == 0 ? cell : cell.stripLeading();
            }
        };
        return reader(separator)
                .trimWhitespacesAroundQuotes(true)
                .build(CsvRecordHandler.builder().fieldModifier(unspaced).build(), all)
                .iterator();
    }

    /** Whether the header has a space after each separator, as a file that was typed often does. Those spaces are no part of any cell. */
    private static boolean isSpaced(String head, char separator) {
        String header = head.stripLeading().lines().findFirst().orElse("").replaceAll("\"[^\"]*\"", "q");
        int separators = CharMatcher.is(separator).countIn(header);
        return separators > 0 && separators == StringUtils.countMatches(header, separator + " ");
    }

    private static CsvReader.CsvReaderBuilder reader(char separator) {
        return CsvReader.builder()
                .fieldSeparator(separator)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .trimWhitespacesAroundQuotes(false);
    }

    /** The separator that parts the header as it parts the most rows. One that parts only the rows shows a header that is none. */
    private static char separatorOf(String head) {
        char best = SEPARATORS.charAt(0);
        long bestScore = 0;
        for (char separator : Lists.charactersOf(SEPARATORS)) {
            List<Integer> widths = reader(separator).allowExtraCharsAfterClosingQuote(true).ofCsvRecord(head).stream()
                    .filter(record -> !isEmpty(record.getFields()))
                    .limit(SAMPLE_ROWS)
                    .map(CsvRecord::getFieldCount)
                    .toList();
            long parted = widths.stream().filter(width -> width > 1).count();
            long score = widths.isEmpty()
                    ? 0
                    : widths.get(0) > 1
                            ? (long) SAMPLE * Collections.frequency(widths, widths.get(0)) + widths.get(0)
                            : 2 * parted > widths.size() ? parted : 0;
            if (score > bestScore) {
                best = separator;
                bestScore = score;
            }
        }
        return best;
    }

    private static boolean isEmpty(List<String> cells) {
        return cells.stream().allMatch(String::isBlank);
    }

    /** Each character that a variable's name cannot have becomes an underscore. A column may have no name if it has no cells. */
    private List<String> readHeader() {
        List<String> cells = nextRecord();
        if (cells == null) {
            throw new InputException(name + ": the file is empty. Its first line must name the columns");
        }
        List<String> names = new ArrayList<>();
        for (String cell : cells) {
            String variable = Normalizer.normalize(cell, Normalizer.Form.NFC)
                    .replaceAll("^[^\\p{L}\\p{N}_]+|[^\\p{L}\\p{M}\\p{N}_]+$", "")
                    .replaceAll("[^\\p{L}\\p{M}\\p{N}_]+", "_");
            if (!variable.isEmpty() && names.contains(variable)) {
                throw error("two columns are named ?" + variable + ". The first line must give each a name of its own");
            }
            names.add(variable);
        }
        return names;
    }

    List<String> names() {
        return header.stream().filter(each -> !each.isEmpty()).toList();
    }

    /** The next row, or null. A row that ends early has empty cells for the rest, as spreadsheets save it so. */
    @Nullable
    List<String> next() {
        List<String> cells = nextRecord();
        if (cells == null) {
            return null;
        }
        List<String> row = new ArrayList<>(header.size());
        for (int column = 0; column < Math.max(header.size(), cells.size()); column++) {
            String cell = column < cells.size() ? cells.get(column) : "";
            if (column < header.size() && !header.get(column).isEmpty()) {
                row.add(cell);
            } else if (!cell.isBlank()) {
                throw error(
                        "column " + (column + 1) + " has a cell, but no name in the header, which gives ?"
                                + String.join(", ?", names())
                                + ". The header must be the first line, with no title above it, and a cell that has the separator in it must be in quotes");
            }
        }
        return row;
    }

    /** Passes over the rows that have nothing in them. */
    private @Nullable List<String> nextRecord() {
        try {
            while (records.hasNext()) {
                CsvRecord record = records.next();
                line = linesBefore + record.getStartingLineNumber();
                List<String> cells = record.getFields();
                if (!records.hasNext() && !cells.equals(List.of(END))) {
                    throw error("a quote is opened and never closed");
                }
                if (records.hasNext() && !isEmpty(cells)) {
                    return cells;
                }
            }
            return null;
        } catch (UncheckedIOException e) {
            throw StrictDecoder.unreadable(name, requireNonNull(e.getCause()));
        } catch (CsvParseException e) {
            throw new InputException(
                    name + ", after line " + line + ": "
                            + Throwables.getRootCause(e).getMessage()
                            + ". In a cell that is in quotes, a quote must be written twice",
                    e);
        }
    }

    private InputException error(String cause) {
        return new InputException(name + ", line " + line + ": " + cause);
    }

    @Override
    public void close() {
        IOUtils.closeQuietly(bytes);
    }
}
