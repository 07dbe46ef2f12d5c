package dev.thence.io.parse;

import dev.thence.InputException;
import dev.thence.term.validation.Iris;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.jspecify.annotations.Nullable;

/** How to read files. By default each is read as it presents itself, nothing is skipped and nothing is fetched. */
public final class ReadOptions {
    public @Nullable IRI graph;

    public boolean oneGraph;

    public @Nullable Syntax syntax;

    @Nullable
    String base;

    public @Nullable Charset encoding;

    public @Nullable Consumer<byte[]> skipped;

    @Nullable
    IllegalTerms illegalTerms;

    boolean localContexts;
    boolean keepLabels;

    @Nullable
    String edition;

    Function<String, byte[]> contexts = url -> {
        throw new InputException("the JSON-LD context " + url + " is remote, and is not fetched");
    };
    public Supplier<Path> temporaries =
            () -> Path.of(System.getProperty("java.io.tmpdir"), "thence-" + UUID.randomUUID());
    public Consumer<String> warnings = warning -> {};

    /** Hears of a statement that is left out because of a term in it. */
    @FunctionalInterface
    public interface IllegalTerms {
        void accept(String file, long line, String cause);
    }

    /** Leaves out each statement with an illegal IRI or language tag. An error of syntax still ends the reading. */
    public ReadOptions reportIllegalTerms(IllegalTerms listener) {
        illegalTerms = listener;
        return this;
    }

    /** The graph for triples that name none. Null is the unnamed graph. */
    public ReadOptions graph(@Nullable IRI name) {
        graph = name;
        return this;
    }

    /** As {@link #graph}, and a statement that names another graph is invalid. */
    public ReadOptions onlyGraph(@Nullable IRI name) {
        oneGraph = true;
        return graph(name);
    }

    /** Null tells the syntax from each file's name and content. */
    public ReadOptions syntax(@Nullable Syntax all) {
        syntax = all;
        return this;
    }

    /** Null makes each file's own location its base IRI. */
    public ReadOptions base(@Nullable String iri) {
        base = iri;
        return this;
    }

    /** The encoding of files with no byte-order mark. Null is what the syntax prescribes. */
    public ReadOptions encoding(@Nullable Charset charset) {
        encoding = charset;
        return this;
    }

    /** Skips invalid statements, and gives the sink each one's text after a comment that says why. */
    public ReadOptions skipInvalid(Consumer<byte[]> sink) {
        skipped = sink;
        return this;
    }

    /** How to fetch a remote JSON-LD context. */
    public ReadOptions contexts(Function<String, byte[]> fetch) {
        contexts = fetch;
        return this;
    }

    /** Lets a JSON-LD file name a context in another file, for a caller who may read any file. */
    public ReadOptions localContexts() {
        localContexts = true;
        return this;
    }

    /** Gives a document the same blank nodes each time that it is read from the same location. */
    public ReadOptions repeatableBlankNodes() {
        return repeatableBlankNodes("");
    }

    /** The same, but only for as long as the edition is the same too. That is any text that changes with the document. */
    public ReadOptions repeatableBlankNodes(String ofEdition) {
        edition = ofEdition;
        return this;
    }

    /** Lets the blank nodes of a binary syntax stand for the store's own of the same labels, as its clients expect. */
    public ReadOptions keepLabels() {
        keepLabels = true;
        return this;
    }

    /** Names the files in which parts of a document may wait. */
    public ReadOptions temporaries(Supplier<Path> names) {
        temporaries = names;
        return this;
    }

    /** Takes what the user should know of a load that goes on. */
    public ReadOptions warnings(Consumer<String> sink) {
        warnings = sink;
        return this;
    }

    /**
     * Reads a graph's name or a base IRI.
     *
     * @throws InputException unless the text is an absolute IRI
     */
    public static IRI absoluteIri(String text) {
        String fault = Iris.isAbsolute(text) ? Iris.fault(text) : "<" + text + "> is not an absolute IRI";
        if (fault != null) {
            throw new InputException(fault);
        }
        return SimpleValueFactory.getInstance().createIRI(text);
    }
}
