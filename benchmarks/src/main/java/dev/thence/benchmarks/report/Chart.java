package dev.thence.benchmarks.report;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.Formatter;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import org.eclipse.rdf4j.common.xml.XMLUtil;

/** A dot plot in SVG: a row for each piece of work, a colour for each series, and time on a logarithmic axis. */
public final class Chart {
    private static final List<String> COLOURS =
            List.of("#d55e00", "#56b4e9", "#0072b2", "#8fd19e", "#009e73", "#e0b0d0", "#a0508a", "#555555");
    private static final int LEFT = 150;
    private static final int WIDTH = 620;
    private static final int TOP = 70;
    private static final int ROW = 22;

    /** A time, in a row and a series. */
    public record Dot(String row, String series, double millis) {}

    private Chart() {}

    public static void write(Path file, String title, List<Dot> dots) throws IOException {
        if (dots.isEmpty()) {
            return;
        }
        List<String> rows = dots.stream().map(Dot::row).distinct().toList();
        List<String> series = dots.stream().map(Dot::series).distinct().toList();
        DoubleSummaryStatistics range =
                dots.stream().mapToDouble(dot -> Math.log10(dot.millis)).summaryStatistics();
        int least = (int) Math.floor(range.getMin());
        int most = Math.max(least + 1, (int) Math.ceil(range.getMax()));
        DoubleUnaryOperator x = exponent -> LEFT + WIDTH * (exponent - least) / (most - least);
        int bottom = TOP + ROW * rows.size();
        try (Formatter svg = new Formatter(Files.newBufferedWriter(file), Locale.ROOT)) {
            svg.format(
                    "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' font-family='sans-serif' font-size='12'>%n",
                    LEFT + WIDTH + 40, bottom + 30);
            svg.format(
                    "<rect width='100%%' height='100%%' fill='white'/><text x='10' y='22' font-size='15' font-weight='bold'>%s</text>%n",
                    XMLUtil.escapeText(title));
            for (int i = 0, at = 16;
                    i < series.size();
                    at += 30 + 7 * series.get(i++).length()) {
                svg.format(
                        "<circle cx='%d' cy='44' r='5' fill='%s'/><text x='%d' y='48'>%s</text>%n",
                        at, COLOURS.get(i), at + 9, series.get(i));
            }
            for (int exponent = least; exponent <= most; exponent++) {
                String label = BigDecimal.ONE
                                .scaleByPowerOfTen(exponent >= 3 ? exponent - 3 : exponent)
                                .toPlainString()
                        + (exponent >= 3 ? " s" : " ms");
                svg.format(
                        "<path d='M%.0f %dV%d' stroke='#ccc'/><text x='%1$.0f' y='%d' text-anchor='middle'>%s</text>%n",
                        x.applyAsDouble(exponent), TOP - 10, bottom, bottom + 16, label);
            }
            for (int i = 0; i < rows.size(); i++) {
                svg.format(
                        "<path d='M%d %dh%d' stroke='#eee'/><text x='%d' y='%d' text-anchor='end'>%s</text>%n",
                        LEFT, TOP + ROW * i, WIDTH, LEFT - 12, TOP + ROW * i + 4, XMLUtil.escapeText(rows.get(i)));
            }
            for (Dot dot : dots) {
                svg.format(
                        "<circle cx='%.0f' cy='%d' r='5' fill='%s' fill-opacity='0.8'/>%n",
                        x.applyAsDouble(Math.log10(dot.millis)),
                        TOP + ROW * rows.indexOf(dot.row),
                        COLOURS.get(series.indexOf(dot.series)));
            }
            svg.format("</svg>%n");
        }
    }
}
