package dev.thence.benchmarks.peer;

import java.nio.file.Path;

/** A store that has a text index. */
public interface TextIndexed {
    /** Indexes the labels, and gives the index's folder. */
    Path buildIndex();

    /** A query for the {@code ?s} whose label has a word, given how many there are. */
    String search(String word, int hits);
}
