package dev.thence.semantics.check;

import dev.thence.quad.TripleView;
import dev.thence.semantics.Fact;
import dev.thence.semantics.Finding;
import dev.thence.term.Ids;
import dev.thence.term.Vocabulary;
import dev.thence.term.xsd.Decimals;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.eclipse.rdf4j.model.IRI;

/** Finds containers whose places {@code rdf:_1}, {@code rdf:_2} and so on have gaps, or several members each. */
public final class ContainerCheck {
    private final TripleView asserted;
    private final TripleView closed;
    private final Consumer<Finding> out;

    public ContainerCheck(TripleView asserted, TripleView closed, Consumer<Finding> out) {
        this.asserted = asserted;
        this.closed = closed;
        this.out = out;
    }

    public void run() {
        LongOpenHashSet seen = new LongOpenHashSet();
        closed.each(TripleView.ANY, Vocabulary.TYPE, Vocabulary.MEMBERSHIP_PROPERTY, (property, p, o) -> {
            if (Ids.isMembership(property)) {
                asserted.each(TripleView.ANY, property, TripleView.ANY, (container, predicate, member) -> {
                    if (seen.add(container)) {
                        check(container);
                    }
                });
            }
        });
    }

    private void check(long container) {
        Map<BigInteger, List<Fact>> places = new TreeMap<>();
        asserted.each(container, TripleView.ANY, TripleView.ANY, (s, p, o) -> {
            if (Ids.isMembership(p)) {
                String digits = ((IRI) closed.term(p)).getLocalName().substring(1);
                places.computeIfAbsent(Decimals.parse(digits).toBigInteger(), place -> new ArrayList<>())
                        .add(FactDecoder.fact(closed, s, p, o));
            }
        });
        List<Fact> afterGaps = new ArrayList<>();
        places.forEach((place, members) -> {
            if (members.size() > 1) {
                report("container-duplicate", container, "containers have several members in one place", members);
            }
            if (!place.equals(BigInteger.ONE) && !places.containsKey(place.subtract(BigInteger.ONE))) {
                afterGaps.add(members.get(0));
            }
        });
        if (!afterGaps.isEmpty()) {
            report(
                    "container-gap",
                    container,
                    "containers have no member in the place before one that is filled",
                    afterGaps);
        }
    }

    private void report(String kind, long container, String topic, List<Fact> triples) {
        out.accept(new Finding(
                Finding.Severity.FINDING, kind, closed.term(container), topic, List.of(), List.copyOf(triples)));
    }
}
