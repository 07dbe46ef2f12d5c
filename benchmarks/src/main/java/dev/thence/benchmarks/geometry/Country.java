package dev.thence.benchmarks.geometry;

import java.io.IOException;
import java.io.Writer;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.StringJoiner;

/**
 * Shops at random places in a region of 20 by 20 degrees, and districts that divide it, one for each hundred shops. A district has 24
 * vertices, which it shares with its neighbours. More shops make the region denser, so every answer grows with the data.
 */
final class Country {
    static final String PREFIXES = """
            PREFIX : <http://example.org/>
            PREFIX geo: <http://www.opengis.net/ont/geosparql#>
            PREFIX geof: <http://www.opengis.net/def/function/geosparql/>
            PREFIX uom: <http://www.opengis.net/def/uom/OGC/1.0/>
            PREFIX spatial: <http://jena.apache.org/spatial#>
            """;

    static final double SOUTH = 35;
    static final double SIZE = 20;

    private static final int EDGES_ON_A_SIDE = 6;

    private Country() {}

    static Path write(int shops, Path file) throws IOException {
        Random random = new Random(1);
        int across = (int) Math.round(Math.sqrt(shops / 100.0));
        try (Writer out = Files.newBufferedWriter(file)) {
            out.write(PREFIXES);
            for (int n = 0; n < shops; n++) {
                feature(out, "shop" + n, "Shop", "POINT(" + vertex(random.nextDouble(), random.nextDouble()) + ")");
            }
            for (int n = 0; n < across * across; n++) {
                feature(out, "district" + n, "District", district(n % across, n / across, across));
            }
        }
        return file;
    }

    private static void feature(Writer out, String name, String type, String wkt) throws IOException {
        out.write(":" + name + " a :" + type + " ; geo:hasGeometry :" + name + "-geometry ; geo:hasDefaultGeometry :"
                + name + "-geometry . :" + name + "-geometry geo:asWKT \"" + wkt + "\"^^geo:wktLiteral .\n");
    }

    private static String district(int column, int row, int across) {
        StringJoiner ring = new StringJoiner(",", "POLYGON((", "))");
        int x = column * EDGES_ON_A_SIDE;
        int y = row * EDGES_ON_A_SIDE;
        for (int step = 0; step <= 4 * EDGES_ON_A_SIDE; step++) {
            // The corner's own numbers choose how it is shifted, so both its districts shift it alike.
            SplittableRandom shift = new SplittableRandom(((long) x << 32) + y);
            double steps = across * EDGES_ON_A_SIDE;
            ring.add(vertex((x + shift.nextDouble(-0.4, 0.4)) / steps, (y + shift.nextDouble(-0.4, 0.4)) / steps));
            int side = step / EDGES_ON_A_SIDE;
            x += side == 0 ? 1 : side == 2 ? -1 : 0;
            y += side == 1 ? 1 : side == 3 ? -1 : 0;
        }
        return ring.toString();
    }

    /** The arguments are shares of the region's width and height. */
    private static String vertex(double east, double north) {
        return BigDecimal.valueOf(Math.round(1e6 * SIZE * east), 6) + " "
                + BigDecimal.valueOf(Math.round(1e6 * (SOUTH + SIZE * north)), 6);
    }
}
