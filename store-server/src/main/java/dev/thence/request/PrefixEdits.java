package dev.thence.request;

import dev.thence.InputException;
import dev.thence.io.parse.ReadOptions;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Changes to a store's prefixes, checked. */
public final class PrefixEdits {
    private static final Pattern NAME = Pattern.compile("(\\p{L}([\\p{L}\\p{M}\\d_.-]*[\\p{L}\\p{M}\\d_-])?)?");

    private PrefixEdits() {}

    /** A name may be given with its colon, and an IRI with its brackets. */
    public static Consumer<Map<String, String>> set(String name, String iri) {
        if (!NAME.matcher(bare(name)).matches()) {
            throw new InputException(
                    "'" + name + "' cannot be a prefix: start with a letter, and go on with letters, digits, _ or -");
        }
        String namespace = ReadOptions.absoluteIri(iri.strip().replaceFirst("^<(.*)>$", "$1"))
                .stringValue();
        return all -> all.put(bare(name), namespace);
    }

    public static Consumer<Map<String, String>> remove(String name) {
        return all -> all.remove(bare(name));
    }

    public static String bare(String name) {
        return name.replaceFirst(":$", "");
    }
}
