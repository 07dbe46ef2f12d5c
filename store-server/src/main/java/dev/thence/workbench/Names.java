package dev.thence.workbench;

import com.google.common.base.Ascii;
import dev.thence.io.write.TermFormatter;
import dev.thence.quad.TripleView;
import dev.thence.search.NameWords;
import dev.thence.semantics.check.ClassExpressions;
import dev.thence.term.Ids;
import dev.thence.term.Rdf12;
import dev.thence.term.Vocabulary;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.datatypes.XMLDatatypeUtil;
import org.eclipse.rdf4j.model.util.Literals;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.jspecify.annotations.Nullable;

/** What to call things: their labels, and class expressions in words. */
final class Names {
    /** Each vocabulary has a property of its own for names. */
    private static final List<String> NAMING = List.of("label", "prefLabel", "name", "title");

    private static final int LONGEST = 300;

    private final TripleView triples;
    private final TripleView asserted;
    private final ClassExpressions expressions;
    private long @Nullable [] naming;

    Names(TripleView entailed, TripleView asserted) {
        this.triples = entailed;
        this.asserted = asserted;
        this.expressions = new ClassExpressions(asserted);
    }

    private long[] naming() {
        if (naming == null) {
            naming = LongStream.of(triples.subjects(Vocabulary.TYPE, Vocabulary.PROPERTY))
                    .filter(property -> rank(property) >= 0)
                    .boxed()
                    .sorted(Comparator.comparingInt(this::rank))
                    .mapToLong(property -> property)
                    .toArray();
        }
        return naming;
    }

    private int rank(long property) {
        return Ids.isIri(property) ? NAMING.indexOf(((IRI) triples.term(property)).getLocalName()) : -1;
    }

    /** One in English or in no language, for choice. A thing's own comes before one that it has by inference, as from an equal. */
    Optional<String> label(long id) {
        return label(id, asserted).or(() -> label(id, triples));
    }

    private Optional<String> label(long id, TripleView view) {
        return LongStream.of(naming())
                .flatMap(property -> LongStream.of(view.objects(id, property)))
                .filter(Ids::isLiteral)
                .mapToObj(each -> (Literal) view.term(each))
                .min(Comparator.comparing(each ->
                        !Literals.langMatches(each.getLanguage().isPresent() ? Rdf12.language(each) : "en", "en")))
                .map(each -> Ascii.truncate(each.getLabel(), LONGEST, "…"));
    }

    /** A term within a sentence: its label in quotes if that has a space, or else its local name. */
    String inWords(Value term) {
        return expressions.describe(term, part -> {
            if (part instanceof Triple triple) {
                return "«" + inWords(triple.getSubject()) + " " + inWords(triple.getPredicate()) + " "
                        + inWords(triple.getObject()) + "»";
            }
            if (part instanceof Literal literal) {
                return TermFormatter.isBare(literal) || XMLDatatypeUtil.isNumericDatatype(literal.getDatatype())
                        ? literal.getLabel()
                        : TermFormatter.full(Values.literal(literal.getLabel()));
            }
            return label(asserted.id(part))
                    .map(label -> label.contains(" ") ? "‘" + label + "’" : label)
                    .orElseGet(() -> part.isBNode() ? "[]" : NameWords.localName(part.stringValue()));
        });
    }

    /** What a blank node is, for want of a name: the class that it defines, the members of its list, or else its type. */
    Optional<String> sketch(long node) {
        return Optional.of(inWords(asserted.term(node)))
                .filter(definition -> !definition.equals("[]"))
                .or(() -> asserted.terms(asserted.objects(node, Vocabulary.TYPE)).stream()
                        .filter(Value::isIRI)
                        .min(Comparator.comparing(type -> type.stringValue().startsWith(OWL.NAMESPACE)))
                        .map(type -> "[" + inWords(type) + "]"));
    }
}
