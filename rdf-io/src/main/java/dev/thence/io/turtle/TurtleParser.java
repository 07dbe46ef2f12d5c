package dev.thence.io.turtle;

import dev.thence.io.parse.Document;
import dev.thence.term.Rdf12;
import dev.thence.term.codec.TermCodec;
import dev.thence.term.codec.TermList;
import dev.thence.term.validation.TermValidation;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.eclipse.rdf4j.model.vocabulary.RDF;

/** Reads Turtle and TriG. */
public final class TurtleParser extends TurtleLexer {
    private static final byte[] TYPE = TermCodec.encode(RDF.TYPE);
    private static final byte[] FIRST = TermCodec.encode(RDF.FIRST);
    private static final byte[] REST = TermCodec.encode(RDF.REST);
    private static final byte[] NIL = TermCodec.encode(RDF.NIL);
    private static final byte[] REIFIES = TermCodec.encode(Rdf12.REIFIES);
    private static final int UNNAMED = -1;

    private final boolean graphs;

    /** A stack of the terms that the statement's triples still need. They are known by their places in it. */
    private final TermList terms = new TermList();

    /** Why some of those cannot be stored, by place. */
    private final Int2ObjectOpenHashMap<String> faults = new Int2ObjectOpenHashMap<>();

    private final TermList text = new TermList();
    private TermList out;
    private int graph = UNNAMED;
    private int depth;

    public TurtleParser(Document document, InputStream in, boolean graphs) {
        super(document, in);
        this.graphs = graphs;
        this.out = document.output.batch();
    }

    @Override
    void unfit(String fault) {
        faults.putIfAbsent(terms.size(), fault);
    }

    public void parse() throws IOException {
        try {
            for (peek(); !atEnd(); peek()) {
                if (!passByteOrderMark() && !directive()) {
                    statement(false);
                }
            }
        } catch (Invalid e) {
            throw document.error(line, String.valueOf(e.getMessage()));
        }
    }

    private boolean directive() throws IOException, Invalid {
        boolean old = bytes[at] == '@' && isLetter(bytes[at + 1]);
        at += old ? 1 : 0;
        if (old ? startsWith("prefix") && !isNamePart(bytes[at + "prefix".length()]) : acceptWord("PREFIX")) {
            at += old ? "prefix".length() : 0;
            declaration();
        } else if (acceptWord(old ? "base" : "BASE")) {
            base = reference();
            if (!faults.isEmpty()) {
                throw new Invalid(faults.values().iterator().next());
            }
        } else if (acceptWord(old ? "version" : "VERSION")) {
            versionDeclaration();
        } else if (old) {
            throw expected("prefix, base or version after '@'");
        } else {
            return false;
        }
        faults.clear();
        if (old) {
            expect('.', "'.'");
        }
        return true;
    }

    private void expect(char symbol, String what) throws IOException, Invalid {
        if (!accept(symbol)) {
            throw expected(what);
        }
    }

    /** Reads a statement, or skips it if it is invalid, that is wanted, and its end is certain. */
    private void statement(boolean inGraph) throws IOException, Invalid {
        out = document.output.batch();
        int kept = out.size();
        int held = terms.size();
        long firstLine = line;
        mark = document.options.skipped == null ? -1 : at;
        try {
            if (!triplesOrGraph(inGraph) && !(inGraph && peek() == '}')) {
                expect('.', inGraph ? "'.', ';', ',' or '}'" : "'.', ';' or ','");
            }
        } catch (Invalid e) {
            long faultyLine = line;
            at = mark < 0 ? at : mark;
            line = firstLine;
            if (mark < 0 || !passStatement(inGraph) || mark < 0) {
                line = faultyLine;
                throw e;
            }
            out.truncate(kept);
            document.reject(faultyLine, String.valueOf(e.getMessage()), Arrays.copyOfRange(bytes, mark, at));
        }
        mark = -1;
        depth = 0;
        pop(held);
    }

    /** Says whether it was a graph. */
    private boolean triplesOrGraph(boolean inGraph) throws IOException, Invalid {
        boolean mayBeGraph = graphs && !inGraph;
        if (mayBeGraph && peek() == '{') {
            return graph(UNNAMED);
        }
        boolean keyword = mayBeGraph && acceptWord("GRAPH");
        int subject = terms.size();
        boolean list = peek() == '(';
        boolean described = false;
        if (accept('[')) {
            described = brackets();
        } else if (list) {
            collection();
        } else if (atReifiedTriple()) {
            reifiedTriple();
            described = true;
        } else {
            resource("a subject");
        }
        if (mayBeGraph && !list && !described && peek() == '{' && bytes[at + 1] != '|') {
            return graph(subject);
        }
        if (keyword) {
            throw expected("a graph's name and '{'");
        }
        if (!described || (peek() != '.' && bytes[at] != '}')) {
            properties(subject);
        }
        return false;
    }

    private boolean graph(int name) throws IOException, Invalid {
        at++;
        mark = -1;
        graph = name;
        String fault = name == UNNAMED || faults.containsKey(name)
                ? null
                : document.graphFault(TermCodec.decode(terms.get(name)));
        if (fault != null) {
            faults.put(name, fault);
        }
        while (!accept('}')) {
            statement(true);
        }
        graph = UNNAMED;
        return true;
    }

    private void properties(int subject) throws IOException, Invalid {
        for (boolean more = true; more; ) {
            int predicate = terms.size();
            verb();
            do {
                object();
                emit(subject, predicate, predicate + 1);
                if (peek() == '~' || bytes[at] == '{') {
                    annotations(subject, predicate);
                }
                pop(predicate + 1);
            } while (accept(','));
            pop(predicate);
            more = false;
            while (accept(';')) {
                more = true;
            }
            more &= bytes[at] != '.' && bytes[at] != ']' && bytes[at] != '}' && bytes[at] != '|';
        }
    }

    private void verb() throws IOException, Invalid {
        if (peek() == 'a' && wordEnd() == at + 1) {
            at++;
            push(TYPE);
        } else {
            terms.append(TermCodec.IRI_TAG);
            name(
                    terms,
                    !graphs && bytes[at] == '{' ? "a predicate. For named graphs, use --format trig" : "a predicate");
            terms.end();
        }
    }

    /** Reads the reifiers and the annotations of the triple that was just given. Its object follows its predicate. */
    private void annotations(int subject, int predicate) throws IOException, Invalid {
        int reifier = predicate + 2;
        for (boolean named = accept('~'); named || startsWith("{|"); named = accept('~')) {
            reifier(named);
            reify(reifier, subject, predicate);
            if (accept("{|")) {
                descend();
                properties(reifier);
                expect("|}");
                depth--;
            }
            pop(reifier);
        }
    }

    /** Pushes a reifier. After a tilde it may have a name. */
    private void reifier(boolean afterTilde) throws IOException, Invalid {
        byte first = afterTilde ? peek() : (byte) ' ';
        if (first == '<' || first == '[' || first == '_' || first == ':' || first < 0 || isLetter(first)) {
            node("a reifier");
        } else {
            terms.add(document.blankNode(null));
        }
    }

    /** Gives the triple that links a reifier to a triple, whose object follows its predicate. */
    private void reify(int reifier, int subject, int predicate) {
        int top = terms.size();
        push(REIFIES);
        IntStream.of(subject, predicate, predicate + 1).forEach(this::duplicate);
        joinAsTriple();
        emit(reifier, top, top + 1);
        pop(top);
    }

    private void duplicate(int place) {
        if (faults.containsKey(place)) {
            faults.put(terms.size(), faults.get(place));
        }
        terms.copy(terms, place);
    }

    /** Replaces the top three terms by their triple term, which is unfit if one of them is. */
    private void joinAsTriple() {
        int subject = terms.size() - 3;
        byte[] bytesOfTerms = terms.bytes();
        int around = 0;
        for (int part = terms.start(subject + 2); bytesOfTerms[part] == TermCodec.TRIPLE_TAG; ) {
            checkNesting(++around);
            part = TermCodec.nextPart(bytesOfTerms, TermCodec.nextPart(bytesOfTerms, part));
        }
        for (int place = subject + 1; !faults.isEmpty() && place < subject + 3; place++) {
            String fault = faults.remove(place);
            if (fault != null) {
                faults.putIfAbsent(subject, fault);
            }
        }
        terms.joinAsTriple();
    }

    private boolean atReifiedTriple() throws IOException {
        return peek() == '<' && bytes[at + 1] == '<' && bytes[at + 2] != '(';
    }

    /** Reads {@code << s p o >>}, and pushes its reifier. */
    private void reifiedTriple() throws IOException, Invalid {
        at += "<<".length();
        descend();
        int subject = terms.size();
        if (atReifiedTriple()) {
            reifiedTriple();
        } else {
            node("a subject");
        }
        verb();
        if (atReifiedTriple()) {
            reifiedTriple();
        } else {
            innerObject(0);
        }
        reifier(accept('~'));
        expect(">>");
        reify(subject + 3, subject, subject + 1);
        byte[] reifier = terms.get(subject + 3);
        String fault = faults.get(subject + 3);
        pop(subject);
        if (fault != null) {
            unfit(fault);
        }
        push(reifier);
        depth--;
    }

    /** Pushes an object that states no triples of its own. It is inside some number of triple terms. */
    private void innerObject(int around) throws IOException, Invalid {
        if (accept("<<(")) {
            checkNesting(around);
            node("a subject");
            verb();
            innerObject(around + 1);
            expect(")>>");
            joinAsTriple();
        } else if (bytes[at] == '"' || bytes[at] == '\'') {
            literal();
        } else if (bareLiteral(terms)) {
            terms.end();
        } else {
            node("an object");
        }
    }

    /** Pushes an IRI, or a blank node that has no properties here. */
    private void node(String role) throws IOException, Invalid {
        if (accept('[')) {
            expect("]");
            terms.add(document.blankNode(null));
        } else {
            resource(role);
        }
    }

    private void expect(String symbol) throws IOException, Invalid {
        if (!accept(symbol)) {
            throw expected("'" + symbol + "'");
        }
    }

    /** Pushes an object, after giving the triples inside it. */
    private void object() throws IOException, Invalid {
        byte first = peek();
        if (first == '"' || first == '\'') {
            literal();
        } else if (accept('[')) {
            brackets();
        } else if (first == '(') {
            collection();
        } else if (first == '<' && bytes[at + 1] == '<') {
            if (atReifiedTriple()) {
                reifiedTriple();
            } else {
                innerObject(0);
            }
        } else if (bareLiteral(terms)) {
            terms.end();
        } else {
            resource("an object");
        }
    }

    private void resource(String role) throws IOException, Invalid {
        if (peek() == '_' && bytes[at + 1] == ':') {
            wordEnd();
            blankNode(terms);
        } else {
            terms.append(TermCodec.IRI_TAG);
            name(terms, role);
        }
        terms.end();
    }

    private void literal() throws IOException, Invalid {
        text.truncate(0);
        quoted(text);
        text.end();
        long end = line;
        if (peek() == '@' && line == end) {
            tagEnd();
            language(terms);
        } else if (startsWith("^^")) {
            at += 2;
            terms.append(TermCodec.TYPED_TAG);
            name(terms, "a datatype");
            endDatatype(terms);
        } else {
            terms.append(TermCodec.STRING_TAG);
        }
        terms.copy(text, 0);
    }

    /** After its opening bracket, pushes a blank node. Says whether it has properties. */
    private boolean brackets() throws IOException, Invalid {
        descend();
        terms.add(document.blankNode(null));
        boolean described = !accept(']');
        if (described) {
            properties(terms.size() - 1);
            expect(']', "']', ';' or ','");
        }
        depth--;
        return described;
    }

    private void collection() throws IOException, Invalid {
        at++;
        descend();
        int head = terms.size();
        byte[] cell = peek() == ')' ? NIL : TermCodec.encode(document.blankNode(null));
        push(cell);
        while (!accept(')')) {
            push(cell);
            push(FIRST);
            object();
            emit(head + 1, head + 2, head + 3);
            pop(head + 2);
            cell = peek() == ')' ? NIL : TermCodec.encode(document.blankNode(null));
            push(REST);
            push(cell);
            emit(head + 1, head + 2, head + 3);
            pop(head + 1);
        }
        depth--;
    }

    private void descend() {
        if (++depth > TermValidation.MAX_DEPTH) {
            throw document.error(line, TermValidation.TOO_DEEP);
        }
    }

    private void push(byte[] term) {
        terms.append(term, 0, term.length);
        terms.end();
    }

    private void pop(int size) {
        terms.truncate(size);
        if (!faults.isEmpty()) {
            faults.keySet().removeIf((int place) -> place >= size);
        }
    }

    private void emit(int subject, int predicate, int object) {
        if (!faults.isEmpty() && rejects(subject, predicate, object, graph)) {
            return;
        }
        // A statement that may yet be skipped keeps all its triples in one batch.
        out = mark < 0 ? document.output.batch() : out;
        out.copy(terms, subject);
        out.copy(terms, predicate);
        out.copy(terms, object);
        if (graph == UNNAMED) {
            out.append(defaultGraph, 0, defaultGraph.length);
            out.end();
        } else {
            out.copy(terms, graph);
        }
    }

    private boolean rejects(int... places) {
        Optional<String> fault = IntStream.of(places)
                .mapToObj(faults::get)
                .filter(Objects::nonNull)
                .findFirst();
        fault.ifPresent(cause -> document.reject(
                line,
                cause,
                IntStream.of(places)
                        .filter(place -> place != UNNAMED)
                        .mapToObj(place -> Document.written(terms.get(place)))
                        .toList()));
        return fault.isPresent();
    }
}
