package dev.thence.benchmarks.workload;

import java.io.PrintWriter;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Random;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.vocabulary.XSD;

/**
 * Readings of sensors, whose times and values are nearly all distinct and come in random order. A unit of size is 100,000
 * triples. The spans of the times and of the energies grow with the size, so a narrow range has as many rows at any size.
 */
final class Readings {
    private static final String SITE = "http://example.org/site/";
    private static final int READINGS = 20_000;
    private static final int SENSORS = 1000;

    /** The mean distance between neighbouring times, in milliseconds, and between neighbouring energies. */
    private static final long SPACING = 30_000;

    private static final Instant START = Instant.parse("2024-01-01T00:00:00Z");
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSSXXX", Locale.ROOT);

    private final PrintWriter out;
    private final Random random = new Random(0);

    Readings(PrintWriter out) {
        this.out = out;
    }

    void write(int size) {
        long readings = (long) READINGS * size;
        for (long number = 0; number < readings; number++) {
            String reading = "<" + SITE + "reading" + number + "> <" + SITE;
            int sensor = random.nextInt(SENSORS);
            // A quarter of the sensors report in their local time.
            ZoneOffset zone = ZoneOffset.ofHours(sensor % 4 == 0 ? 1 : 0);
            out.write(reading + "sensor> <" + SITE + "sensor" + sensor + "> .\n");
            value(
                    reading + "time",
                    TIME.format(START.plusMillis(random.nextLong(readings * SPACING))
                            .atOffset(zone)),
                    XSD.DATETIME);
            value(
                    reading + "temperature",
                    BigDecimal.valueOf(random.nextLong(-20_000_000, 45_000_000), 6)
                            .toPlainString(),
                    XSD.DECIMAL);
            value(reading + "pressure", random.nextDouble(950, 1050), XSD.DOUBLE);
            value(reading + "energy", random.nextLong(readings * SPACING), XSD.LONG);
        }
    }

    private void value(String start, Object text, IRI datatype) {
        out.write(start + "> \"" + text + "\"^^<" + datatype + "> .\n");
    }
}
