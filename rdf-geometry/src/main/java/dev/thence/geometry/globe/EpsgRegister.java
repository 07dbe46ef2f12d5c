package dev.thence.geometry.globe;

import com.google.common.base.Splitter;
import com.google.common.io.Resources;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.locationtech.proj4j.CRSFactory;
import org.locationtech.proj4j.CoordinateReferenceSystem;
import org.locationtech.proj4j.Proj4jException;

/**
 * The systems of the EPSG register that Proj4J transforms rightly. It has the register's parameters, but always puts east first. So the order
 * of the axes is read from the register's own tables, which come with it.
 */
final class EpsgRegister {
    /** @param projection null if the coordinates are longitudes and latitudes, within about two metres of WGS 84's */
    record Entry(boolean northFirst, @Nullable Projection projection) {}

    /** The codes of the register's kinds of axes. The other kinds point west or south, or count angles in grads. */
    private static final Pattern EAST_FIRST = Pattern.compile("103[5-9]|440\\d|4410|446[3-9]|44[78]\\d|449[05-9]");

    private static final Pattern NORTH_FIRST = Pattern.compile("449[34]|450[02]|453[0-4]|64[02]2");

    /** The projections in which Proj4J agrees with Apache SIS. It ignores the latitude at which a Mercator map is true to scale. */
    private static final Pattern METHODS =
            Pattern.compile("\\+proj=(longlat|utm|tmerc|lcc|aea|laea|stere|sterea|somerc|merc(?!.*lat_ts=-?[1-9])) ");

    /** What says how a system's datum lies to WGS 84. NAD27 does not count, as it needs grids that Proj4J lacks. */
    private static final Pattern DATUM =
            Pattern.compile("\\+(towgs84=|datum=(?!NAD27)|nadgrids=@null|ellps=(GRS80|WGS84) )");

    private static final Pattern WGS84_ALREADY = Pattern.compile(
            "\\+proj=longlat \\+(datum=(WGS84|NAD83)|ellps=(GRS80|WGS84))( \\+towgs84=0(,0)*)? \\+no_defs\\s*");

    /** It has a variant of its projection, which Proj4J takes for the usual one. */
    private static final int BELGIAN_LAMBERT = 31300;

    private static final Map<Integer, String> AXES = axes();

    private EpsgRegister() {}

    static Optional<Entry> find(int code) {
        String axes = AXES.getOrDefault(code, "");
        boolean northFirst = NORTH_FIRST.matcher(axes).matches();
        if (code == BELGIAN_LAMBERT || (!northFirst && !EAST_FIRST.matcher(axes).matches())) {
            return Optional.empty();
        }
        try {
            CoordinateReferenceSystem system = new CRSFactory().createFromName("EPSG:" + code);
            String parameters = system.getParameterString();
            return METHODS.matcher(parameters).find()
                            && DATUM.matcher(parameters).find()
                    ? Optional.of(new Entry(
                            northFirst, WGS84_ALREADY.matcher(parameters).matches() ? null : new Projection(system)))
                    : Optional.empty();
        } catch (Proj4jException unsupported) {
            return Optional.empty();
        }
    }

    /** The kind of axes of each projected and each geographic system. A deprecated one is left out, as its definition had a mistake. */
    private static Map<Integer, String> axes() {
        Map<Integer, String> axes = new HashMap<>();
        for (String table : List.of("proj4/pcs.csv", "proj4/gcs.csv")) {
            List<List<String>> rows;
            try {
                rows =
                        Resources.readLines(
                                        Resources.getResource(EpsgRegister.class, "/" + table),
                                        StandardCharsets.ISO_8859_1)
                                .stream()
                                // Only names are quoted, and they are not needed.
                                .map(line -> Splitter.on(',')
                                        .splitToList(line.startsWith("\"") ? line : line.replaceAll("\"[^\"]*\"", "")))
                                .toList();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            int column = rows.get(0).indexOf("\"COORD_SYS_CODE\"");
            int deprecated = rows.get(0).indexOf("\"DEPRECATED\"");
            rows.stream()
                    .skip(1)
                    .filter(row -> row.get(deprecated).equals("0"))
                    .forEach(row -> axes.put(Integer.valueOf(row.get(0)), row.get(column)));
        }
        return axes;
    }
}
