package dev.thence.shacl.keep;

import static java.util.Objects.requireNonNullElse;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import dev.thence.io.write.TermFormatter;
import dev.thence.shacl.Shapes;
import dev.thence.shacl.model.Read;
import dev.thence.store.Transaction;
import dev.thence.store.layer.Setting;
import dev.thence.store.layer.Snapshot;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.rdf4j.model.Resource;
import org.jspecify.annotations.Nullable;

/** Reads and sets a store's own shapes. */
public final class OwnShapes {
    /** The shapes of the texts that stores have in memory. Commits hand on the very same text, and each goes when its text does. */
    private static final Cache<String, Shapes> PARSED =
            CacheBuilder.newBuilder().weakKeys().softValues().build();

    private OwnShapes() {}

    static Shapes parse(String text) {
        Shapes shapes = PARSED.getIfPresent(text);
        if (shapes == null) {
            shapes = Shapes.fromStored(text);
            PARSED.put(text, shapes);
        }
        return shapes;
    }

    /** The shapes of a stored text, as they are in a snapshot. */
    public static Optional<Shapes> of(String text, Snapshot snapshot) {
        return text.isEmpty() ? Optional.empty() : Optional.of(parse(text).in(snapshot));
    }

    public static Optional<Shapes> of(Snapshot snapshot) {
        return of(Setting.SHAPES.in(snapshot.summary()), snapshot);
    }

    /** Null removes them. */
    public static void set(Transaction transaction, @Nullable Shapes shapes) {
        transaction.setting(Setting.SHAPES, shapes == null ? "" : shapes.stored());
    }

    /** Says which of some shapes a commit may have to validate in full, and when. */
    public static List<String> advice(Shapes shapes) {
        TermFormatter notation = new TermFormatter(shapes.source().graph.prefixes());
        SetMultimap<String, String> causes = LinkedHashMultimap.create();
        for (ReadIndex.Entry entry : new ReadIndex(shapes.source().shapes).all) {
            if (entry.read() instanceof Read.Anywhere read) {
                Resource named = requireNonNullElse(entry.shape().owner, entry.shape().node);
                String triples = Stream.of(read.subject(), read.predicate(), read.object())
                        .map(term -> term == null ? "[]" : notation.brief(term))
                        .collect(Collectors.joining(" "));
                causes.put(
                        named.isIRI() ? notation.brief(named) : "a shape with no name",
                        read.equals(Read.EVERYTHING) ? "any triple" : triples);
            }
        }
        return causes.asMap().entrySet().stream()
                .map(shape -> shape.getKey()
                        + " has a query that reads triples which no path from the focus node leads to, so a commit validates it in full if it changes "
                        + String.join(" or ", shape.getValue()))
                .toList();
    }
}
