package dev.thence.benchmarks.workload;

import java.io.PrintWriter;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.model.vocabulary.XSD;

/** Orders in a shop, with numbers, dates and text of many distinct values. A unit of size is about 110,000 triples. */
final class Shop {
    private static final String SHOP = "http://example.org/shop/";
    private static final int ORDERS = 12_500;
    private static final LocalDateTime OPENING = LocalDateTime.of(2015, 1, 1, 0, 0, 1);

    private final PrintWriter out;
    private final Random random = new Random(0);

    Shop(PrintWriter out) {
        this.out = out;
    }

    private void add(String subject, String predicate, String object) {
        out.write("<" + SHOP + subject + "> <" + (predicate.equals("a") ? RDF.TYPE : SHOP + predicate) + "> " + object
                + " .\n");
    }

    private void link(String subject, String predicate, String object) {
        add(subject, predicate, "<" + SHOP + object + ">");
    }

    private void value(String subject, String predicate, Object text, IRI datatype) {
        add(subject, predicate, "\"" + text + "\"^^<" + datatype + ">");
    }

    /** Low numbers are drawn far more often than high ones. */
    private int skewed(int bound) {
        return (int) (bound * Math.pow(random.nextDouble(), 3));
    }

    private String words(int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> Generators.word(1 + skewed(20_000)))
                .collect(Collectors.joining(" "));
    }

    void write(int size) {
        int customers = ORDERS * size / 5;
        int products = ORDERS * size / 10;
        for (int category = 1; category < 1000; category++) {
            link("category" + category, "within", "category" + (category - 1) / 4);
        }
        for (int number = 0; number < customers; number++) {
            link("customer" + number, "a", "Customer");
            link("customer" + number, "country", "country" + skewed(40));
            value("customer" + number, "born", LocalDate.of(1940, 1, 1).plusDays(random.nextInt(24_000)), XSD.DATE);
            add("customer" + number, "name", "\"" + words(2) + "\"");
        }
        for (int number = 0; number < products; number++) {
            link("product" + number, "a", "Product");
            link("product" + number, "category", "category" + random.nextInt(1000));
            value("product" + number, "weight", random.nextInt(1_000_000) + "e-3", XSD.DOUBLE);
            add("product" + number, "title", "\"" + words(4) + "\"@" + (random.nextInt(3) == 0 ? "de" : "en"));
        }
        for (int number = 0; number < ORDERS * size; number++) {
            order("order" + number, customers, products);
        }
    }

    private void order(String order, int customers, int products) {
        link(order, "a", "Order");
        link(order, "buyer", "customer" + random.nextInt(customers));
        link(order, "product", "product" + skewed(products));
        value(order, "quantity", 1 + skewed(20), XSD.INTEGER);
        value(order, "price", BigDecimal.valueOf(100 + random.nextInt(100_000), 2), XSD.DECIMAL);
        value(
                order,
                "placed",
                DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(OPENING.plusSeconds(random.nextInt(300_000_000))) + "Z",
                XSD.DATETIME);
        if (random.nextBoolean()) {
            value(order, "stars", 1 + random.nextInt(5), XSD.INTEGER);
            add(order, "review", "\"" + words(3 + random.nextInt(8)) + "\"");
        }
        if (random.nextInt(2) == 0) {
            value(order, "gift", random.nextBoolean(), XSD.BOOLEAN);
        }
    }
}
