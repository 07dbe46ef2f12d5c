package dev.thence.io.parse;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import dev.thence.InputException;
import dev.thence.term.Rdf12;
import dev.thence.term.codec.TermCodec;
import dev.thence.term.codec.TermList;
import dev.thence.term.validation.Iris;
import dev.thence.term.validation.TermValidation;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.eclipse.rdf4j.model.BNode;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Literal;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Triple;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.base.AbstractIRI;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.rio.helpers.NTriplesUtil;
import org.jspecify.annotations.Nullable;

/** One document being read: where its quads go, and what happens to a statement that is invalid. */
public final class Document {
    private static final Pattern ESCAPED_PAIR =
            Pattern.compile("(?i)(?<!\\\\)\\\\u(0000)?d[89ab]..\\\\u(0000)?d[c-f]..");

    private static final SecureRandom SCOPES = new SecureRandom();
    private static final int SCOPE_BYTES = 10;

    public final String name;
    public final String base;

    /** Where it came from, which is its base unless another is given. */
    public final String location;

    public final ReadOptions options;
    public final QuadOutput output;

    /** Starts every blank node's label, since labels mean nothing outside their document. */
    final String scope;

    private long anonymous;
    private boolean declaresRdf12;
    private final Set<String> tolerated = new HashSet<>();

    public Document(String name, String location, ReadOptions options, QuadOutput output) {
        this.location = location;
        this.name = name;
        this.base = options.base == null ? location : options.base;
        this.options = options;
        this.output = output;
        byte[] distinct = new byte[SCOPE_BYTES];
        if (options.edition != null) {
            Hashing.sha256()
                    .hashString(location + (options.edition.isEmpty() ? " " + name : options.edition), UTF_8)
                    .writeBytesTo(distinct, 0, SCOPE_BYTES);
        } else {
            SCOPES.nextBytes(distinct);
        }
        this.scope = "b" + HexFormat.of().formatHex(distinct);
    }

    /** After the scope comes 'x' and the node's label, or 'n' and a number for a node that was written with none. */
    public BNode blankNode(@Nullable String label) {
        return SimpleValueFactory.getInstance().createBNode(scope + (label == null ? "n" + anonymous++ : "x" + label));
    }

    /** A blank node of a binary syntax. */
    public BNode identifiedNode(String label) {
        return options.keepLabels ? SimpleValueFactory.getInstance().createBNode(label) : blankNode(label);
    }

    public static Optional<String> writtenLabel(BNode node) {
        return node.getID().matches("b[0-9a-f]{20}x.+")
                ? Optional.of(node.getID().substring(22))
                : Optional.empty();
    }

    public InputException error(long line, String cause) {
        return new InputException(name + (line > 0 ? ", line " + line : "") + ": " + cause);
    }

    /** Warns of something that the syntax forbids but whose meaning is plain, the first time that its kind is met. */
    public void tolerate(long line, String kind, String detail) {
        if (tolerated.add(kind)) {
            options.warnings.accept(error(line, detail).getMessage());
        }
    }

    /** Takes the version that the document declares. From 1.2 on, what RDF 1.2 newly forbids is refused. */
    public void declareVersion(String version) {
        declaresRdf12 = version.startsWith("1.2");
    }

    public boolean declaresRdf12() {
        return declaresRdf12;
    }

    /** Takes text with its escapes still in it, and gives it back. */
    public String noteEscapes(long line, String text) {
        if (text.indexOf('\\') >= 0 && ESCAPED_PAIR.matcher(text).find()) {
            if (declaresRdf12) {
                throw error(
                        line,
                        "a character is written as an escaped surrogate pair, which RDF 1.2 forbids. Write it with \\U");
            }
            tolerate(
                    line,
                    "pair",
                    "a character is written as an escaped surrogate pair, which this syntax forbids. It is read as that character");
        }
        return text;
    }

    /** Why a statement may not name this graph, or null. */
    public @Nullable String graphFault(@Nullable Value graph) {
        return options.oneGraph && graph != null && !graph.equals(options.graph)
                ? "this statement is in the graph " + graph + ", but the data is to go into one other graph"
                : null;
    }

    /** The bytes of a JSON-LD context. Only a document that is a file may name a file. */
    public byte[] context(String url) {
        if (!options.localContexts || !location.startsWith("file:") || !url.startsWith("file:")) {
            return options.contexts.apply(url);
        }
        try {
            return Files.readAllBytes(
                    Path.of(URI.create(URI.create(url.replace(" ", "%20")).toASCIIString())));
        } catch (IOException | IllegalArgumentException e) {
            throw new InputException(
                    "the JSON-LD context " + url + " cannot be read. Name its file with --context " + url + "=FILE");
        }
    }

    /** Any text as an IRI, for {@link #add} to judge. */
    public static IRI uncheckedIri(String text) {
        return new AbstractIRI() {
            private static final long serialVersionUID = 1;

            @Override
            public String stringValue() {
                return text;
            }

            @Override
            public String getNamespace() {
                return text;
            }

            @Override
            public String getLocalName() {
                return "";
            }
        };
    }

    /** Takes a quad, or rejects it if a term is not fit to store. A null graph is that of triples which name none. */
    public void add(long line, Resource subject, IRI predicate, Value object, @Nullable Resource graph) {
        @Nullable Value[] terms = {subject, predicate, object, graph == null ? options.graph : graph};
        String fault = subject.isTriple() || (graph != null && graph.isTriple())
                ? TermCodec.TRIPLE_AS_SUBJECT
                : graphFault(graph);
        for (int i = 0; i < terms.length && fault == null; i++) {
            fault = fault(terms[i]);
        }
        if (fault != null) {
            reject(
                    line,
                    fault,
                    Arrays.stream(terms)
                            .filter(Objects::nonNull)
                            .map(Document::written)
                            .toList());
            return;
        }
        TermList batch = output.batch();
        for (Value term : terms) {
            batch.add(term);
        }
    }

    private static @Nullable String fault(@Nullable Value term) {
        if (term instanceof Triple && TermCodec.canEncode(term)) {
            return Rdf12.leaves(term)
                    .map(Document::fault)
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElse(null);
        }
        Value iri = term instanceof Literal literal ? literal.getDatatype() : term;
        return iri instanceof IRI && !Iris.isAbsolute(iri.stringValue())
                ? "<" + iri + "> is relative, and there is no base to resolve it against"
                : TermValidation.fault(term);
    }

    private static String written(Value term) {
        if (term instanceof Triple triple) {
            return Rdf12.depth(term) > Rdf12.MAX_DEPTH
                    ? "<<( ... )>>"
                    : "<<( " + written(triple.getSubject()) + " " + written(triple.getPredicate()) + " "
                            + written(triple.getObject()) + " )>>";
        }
        return term.isIRI() ? "<" + term + ">" : NTriplesUtil.toNTriplesString(term);
    }

    /** An encoded term, which may be one that no {@link Value} can hold, as near to N-Triples as it can be. */
    public static String written(byte[] term) {
        try {
            return term[0] == TermCodec.IRI_TAG
                    ? "<" + new String(term, 1, term.length - 1, UTF_8) + ">"
                    : written(TermCodec.decode(term));
        } catch (IllegalArgumentException e) {
            return '"' + new String(term, 1, term.length - 1, UTF_8) + '"';
        }
    }

    public void reject(long line, String cause, List<String> terms) {
        if (!reportsIllegalTerm(line, cause)) {
            reject(line, cause, (String.join(" ", terms) + " .").getBytes(UTF_8));
        }
    }

    /**
     * Reports a well-formed statement that has a term which cannot be stored, if that was asked for. Says whether it
     * did.
     */
    public boolean reportsIllegalTerm(long line, String cause) {
        if (options.illegalTerms != null) {
            options.illegalTerms.accept(name, line, cause);
        }
        return options.illegalTerms != null;
    }

    /** Skips a statement if that was asked for, and otherwise fails. */
    public void reject(long line, String cause, byte[] text) {
        if (options.skipped == null) {
            throw error(line, cause);
        }
        options.skipped.accept(
                ("# " + String.valueOf(error(line, cause).getMessage()).replaceAll("\\R", " ") + "\n").getBytes(UTF_8));
        options.skipped.accept(text);
        options.skipped.accept(new byte[] {'\n'});
        output.countSkipped();
    }
}
