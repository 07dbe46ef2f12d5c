package dev.thence.semantics.check;

import dev.thence.quad.TripleView;
import dev.thence.reason.rdfs.Triple;
import dev.thence.semantics.Fact;
import dev.thence.semantics.Finding;
import dev.thence.semantics.proof.RdfsProver;
import dev.thence.term.Vocabulary;
import it.unimi.dsi.fastutil.longs.LongList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Finds hierarchies that run in circles. Each cycle is reported once, at its first member. That a class is its own
 * subclass is true of all classes, and is no cycle.
 */
public final class HierarchyCycleCheck {
    private final TripleView asserted;
    private final TripleView closed;
    private final RdfsProver prover;
    private final Consumer<Finding> out;

    public HierarchyCycleCheck(TripleView asserted, TripleView closed, RdfsProver prover, Consumer<Finding> out) {
        this.asserted = asserted;
        this.closed = closed;
        this.prover = prover;
        this.out = out;
    }

    public void run() {
        cycles(
                Vocabulary.CLASS,
                Vocabulary.SUB_CLASS_OF,
                "subclass-cycle",
                "classes are subclasses of each other, which makes them equivalent");
        cycles(
                Vocabulary.PROPERTY,
                Vocabulary.SUB_PROPERTY_OF,
                "subproperty-cycle",
                "properties are sub-properties of each other, which makes them equivalent");
    }

    private void cycles(long type, long link, String kind, String topic) {
        LongOpenHashSet reported = new LongOpenHashSet();
        closed.each(TripleView.ANY, Vocabulary.TYPE, type, (node, p, o) -> {
            long[] peers = reported.contains(node)
                    ? new long[0]
                    : Arrays.stream(closed.objects(node, link))
                            .filter(other -> closed.holds(other, link, node))
                            .toArray();
            if (peers.length > 1) {
                reported.addAll(LongList.of(peers));
                out.accept(new Finding(
                        Finding.Severity.FINDING,
                        kind,
                        closed.term(node),
                        topic,
                        List.of(),
                        causes(node, link, peers)));
            }
        });
    }

    /** The links that are asserted among a cycle's members, and what proves that the node is in a cycle. */
    private List<Fact> causes(long node, long link, long[] peers) {
        LongOpenHashSet members = new LongOpenHashSet(peers);
        long other = peers[0] == node ? peers[1] : peers[0];
        Stream<Fact> stated = Arrays.stream(peers)
                .boxed()
                .flatMap(sub -> Arrays.stream(asserted.objects(sub, link))
                        .filter(members::contains)
                        .mapToObj(above -> FactDecoder.fact(closed, sub, link, above)));
        Stream<Fact> proof = Stream.of(new Triple(node, link, other), new Triple(other, link, node))
                .flatMap(half -> prover.prove(half).assertions().stream());
        return Stream.concat(stated, proof).distinct().toList();
    }
}
