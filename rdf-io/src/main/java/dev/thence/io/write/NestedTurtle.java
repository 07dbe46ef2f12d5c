package dev.thence.io.write;

import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import dev.thence.term.Rdf12;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Statement;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.RDF;
import org.jspecify.annotations.Nullable;

/** Writes a small graph as people write Turtle, with blank nodes in square brackets and lists in round ones. */
public final class NestedTurtle {
    private static final int MAX_DEPTH = 20;

    private final TermFormatter notation;
    private final StringBuilder out = new StringBuilder();
    private final Map<Value, List<Statement>> unwritten = new LinkedHashMap<>();
    private final Multiset<Value> uses = HashMultiset.create();
    private final Map<Value, String> labels = new HashMap<>();

    private NestedTurtle(Map<String, String> prefixes) {
        notation = new TermFormatter(prefixes);
    }

    /** The triples must be distinct. */
    public static String of(Collection<Statement> triples, Map<String, String> prefixes) {
        return new NestedTurtle(prefixes).write(triples);
    }

    private String write(Collection<Statement> triples) {
        for (Statement triple : triples) {
            unwritten
                    .computeIfAbsent(triple.getSubject(), key -> new ArrayList<>(2))
                    .add(triple);
            // A node inside a triple term needs a label, as one that is used twice does.
            Rdf12.leaves(triple.getObject())
                    .filter(Value::isBNode)
                    .forEach(node -> uses.add(node, triple.getObject().isTriple() ? 2 : 1));
        }
        out.append(notation.declarations());
        List<Value> subjects = new ArrayList<>(unwritten.keySet());
        // A node that is used once is left for its user, and is written here only if it lies in a circle or too deep.
        subjects.sort(Comparator.comparing(subject -> uses.count(subject) == 1));
        for (Value subject : subjects) {
            List<Statement> about = unwritten.remove(subject);
            if (about != null) {
                out.append('\n').append(subject.isBNode() && !uses.contains(subject) ? "[]" : name(subject));
                properties(about, 1);
                out.append(" .\n");
            }
        }
        return out.toString();
    }

    private String name(Value term) {
        if (term instanceof Triple triple) {
            return TermFormatter.append(new StringBuilder(), triple, (text, part) -> text.append(name(part)))
                    .toString();
        }
        return term.isBNode() ? labels.computeIfAbsent(term, key -> "_:b" + labels.size()) : notation.brief(term);
    }

    private void properties(List<Statement> about, int depth) {
        for (int i = 0; i < about.size(); i++) {
            IRI predicate = about.get(i).getPredicate();
            out.append(i == 0 ? "" : " ;").append(about.size() == 1 ? " " : "\n" + "  ".repeat(depth));
            out.append(predicate.equals(RDF.TYPE) ? "a" : name(predicate)).append(' ');
            object(about.get(i).getObject(), depth);
        }
    }

    private boolean mayNest(Value term) {
        return uses.count(term) == 1 && !labels.containsKey(term);
    }

    private void object(Value term, int depth) {
        if (!mayNest(term) || depth > MAX_DEPTH) {
            out.append(
                    term instanceof Literal literal && literal.getLabel().contains("\n")
                            ? longString(literal)
                            : name(term));
        } else if (!list(term, depth)) {
            List<Statement> about = requireNonNullElse(unwritten.remove(term), List.of());
            out.append('[');
            properties(about, depth + 1);
            out.append(" ]");
        }
    }

    private String longString(Literal literal) {
        String lines = Stream.of(literal.getLabel().split("\n", -1))
                .map(line -> TermFormatter.full(Values.literal(line)))
                .map(quoted -> quoted.substring(1, quoted.length() - 1))
                .collect(Collectors.joining("\n", "\"\"\"", "\"\"\""));
        String whole = notation.brief(literal);
        return lines + whole.substring(whole.lastIndexOf('"') + 1);
    }

    /** Writes a list, if a node starts one whose cells nothing else mentions. */
    private boolean list(Value head, int depth) {
        Map<Value, Value> members = new LinkedHashMap<>();
        for (Value cell = head; !cell.equals(RDF.NIL); ) {
            List<Statement> about = unwritten.getOrDefault(cell, List.of());
            Value first = objectOf(about, RDF.FIRST);
            Value rest = objectOf(about, RDF.REST);
            if (!mayNest(cell)
                    || about.size() != 2
                    || first == null
                    || rest == null
                    || members.put(cell, first) != null) {
                return false;
            }
            cell = rest;
        }
        members.keySet().forEach(unwritten::remove);
        out.append('(');
        members.values().forEach(member -> {
            out.append(' ');
            object(member, depth + 1);
        });
        out.append(" )");
        return true;
    }

    private static @Nullable Value objectOf(List<Statement> about, IRI predicate) {
        return about.stream()
                .filter(triple -> triple.getPredicate().equals(predicate))
                .map(Statement::getObject)
                .findFirst()
                .orElse(null);
    }
}
