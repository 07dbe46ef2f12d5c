package dev.thence.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.W3c;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Model;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.datatypes.XMLDatatypeUtil;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.util.Models;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.eclipse.rdf4j.query.BindingSet;
import org.eclipse.rdf4j.query.resultio.QueryResultIO;
import org.eclipse.rdf4j.query.resultio.QueryResultParser;
import org.eclipse.rdf4j.query.resultio.helpers.QueryResultCollector;
import org.eclipse.rdf4j.rio.RDFFormat;
import org.eclipse.rdf4j.rio.Rio;

/** A W3C result file. Terms must be the same, except that numbers of one datatype are compared by value. */
public final class Expected {
    private static final IRI RESULT_SET = Values.iri("http://www.w3.org/2001/sw/DataAccess/tests/result-set#ResultSet");

    private final Path file;
    private final String extension;
    /** The file as RDF, if it is RDF: a graph, or solutions in the result-set vocabulary. */
    private final Model model;

    private final W3c resultSet;

    public Expected(Path file) {
        this.file = file;
        extension = file.toString().replaceFirst(".*\\.", "");
        model = extension.matches("ttl|rdf") ? W3c.read(file) : null;
        resultSet = model == null
                ? null
                : Models.subject(model.filter(null, RDF.TYPE, RESULT_SET))
                        .map(node -> new W3c(model, node))
                        .orElse(null);
    }

    public String mediaType() {
        return model != null && resultSet == null
                ? "text/turtle"
                : switch (extension) {
                    case "srx" -> "application/sparql-results+xml";
                    case "csv" -> "text/csv";
                    case "tsv" -> "text/tab-separated-values";
                    default -> "application/sparql-results+json";
                };
    }

    public void check(String answer, boolean laxCardinality, boolean ordered, UnaryOperator<String> edit)
            throws IOException {
        if (model != null && resultSet == null) {
            Model actual = Rio.parse(new StringReader(answer), RDFFormat.TURTLE);
            assertThat(Models.isomorphic(actual, model))
                    .as("%s against %s", actual, model)
                    .isTrue();
            return;
        }
        if (extension.equals("csv")) {
            assertThat(answer.replaceAll("_:\\w+", "_:").lines())
                    .containsExactlyElementsOf(Files.readString(file)
                            .replaceAll("_:\\w+", "_:")
                            .lines()
                            .toList());
            return;
        }
        List<Map<String, Value>> actual = parse(answer);
        List<Map<String, Value>> expected = resultSet == null ? parse(edit.apply(Files.readString(file))) : solutions();
        if (laxCardinality) {
            actual = actual.stream().distinct().toList();
            expected = expected.stream().distinct().toList();
        }
        assertThat(actual.size() == expected.size() && match(actual, expected, ordered, Map.of()))
                .as("%s against %s", actual, expected)
                .isTrue();
    }

    private List<Map<String, Value>> parse(String text) throws IOException {
        QueryResultCollector collector = new QueryResultCollector();
        boolean asked = !extension.equals("tsv") && text.matches("(?s).*(<boolean>|\"boolean\"\\s*:).*");
        QueryResultParser parser = asked
                ? QueryResultIO.createBooleanParser(QueryResultIO.getBooleanParserFormatForMIMEType(mediaType())
                        .orElseThrow())
                : QueryResultIO.createTupleParser(
                        QueryResultIO.getParserFormatForMIMEType(mediaType()).orElseThrow());
        parser.setQueryResultHandler(collector).parseQueryResult(new ByteArrayInputStream(text.getBytes(UTF_8)));
        return asked
                ? List.of(Map.of("", Values.literal(collector.getBoolean())))
                : collector.getBindingSets().stream().map(Expected::asMap).toList();
    }

    static Map<String, Value> asMap(BindingSet solution) {
        Map<String, Value> map = new TreeMap<>();
        solution.forEach(binding -> map.compute(binding.getName(), (name, old) -> binding.getValue()));
        return map;
    }

    private List<Map<String, Value>> solutions() {
        if (resultSet.has("boolean")) {
            return List.of(Map.of("", resultSet.get("boolean").node()));
        }
        return resultSet.all("solution").stream()
                .sorted(Comparator.comparing(solution -> solution.has("index")
                        ? Integer.parseInt(solution.get("index").text())
                        : 0))
                .map(solution -> solution.all("binding").stream()
                        .collect(Collectors.toMap(
                                binding -> binding.get("variable").text(),
                                binding -> binding.get("value").node())))
                .toList();
    }

    /** Pairs off the solutions, under one renaming of blank nodes. */
    private static boolean match(
            List<Map<String, Value>> actual,
            List<Map<String, Value>> expected,
            boolean ordered,
            Map<Value, Value> renaming) {
        if (actual.isEmpty()) {
            return true;
        }
        for (int i = 0; i < (ordered ? 1 : expected.size()); i++) {
            Map<Value, Value> extended = new HashMap<>(renaming);
            if (agree(actual.get(0), expected.get(i), extended)) {
                List<Map<String, Value>> rest = new ArrayList<>(expected);
                rest.remove(i);
                boolean matched = match(actual.subList(1, actual.size()), rest, ordered, extended);
                // A pairing that renamed nothing new is as good as any other.
                if (matched || extended.equals(renaming)) {
                    return matched;
                }
            }
        }
        return false;
    }

    private static boolean agree(Map<String, Value> actual, Map<String, Value> expected, Map<Value, Value> renaming) {
        return actual.keySet().equals(expected.keySet())
                && actual.keySet().stream().allMatch(name -> {
                    Value a = actual.get(name);
                    Value b = expected.get(name);
                    return a.isBNode() && b.isBNode()
                            ? b.equals(renaming.computeIfAbsent(a, key -> renaming.containsValue(b) ? null : b))
                            : canonical(a).equals(canonical(b));
                });
    }

    private static Value canonical(Value term) {
        boolean number = term instanceof Literal literal
                && XMLDatatypeUtil.isNumericDatatype(literal.getDatatype())
                && XMLDatatypeUtil.isValidValue(literal.getLabel(), literal.getDatatype());
        if (!number) {
            return term;
        }
        Literal literal = (Literal) term;
        String value = XMLDatatypeUtil.isDecimalDatatype(literal.getDatatype())
                ? literal.decimalValue().stripTrailingZeros().toPlainString()
                : Double.toString(literal.doubleValue());
        return SimpleValueFactory.getInstance().createLiteral(value, literal.getDatatype());
    }
}
