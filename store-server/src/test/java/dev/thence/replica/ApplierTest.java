package dev.thence.replica;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.thence.Regime;
import dev.thence.Seeds;
import dev.thence.Stores;
import dev.thence.storage.file.MaintainedReasoning;
import dev.thence.store.Store;
import dev.thence.store.layer.ChangeSink;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert;
import org.eclipse.rdf4j.model.IRI;
import org.eclipse.rdf4j.model.Resource;
import org.eclipse.rdf4j.model.Value;
import org.eclipse.rdf4j.model.ValueFactory;
import org.eclipse.rdf4j.model.impl.SimpleValueFactory;
import org.eclipse.rdf4j.model.util.Values;
import org.eclipse.rdf4j.model.vocabulary.OWL;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a replica makes of each sequence of records that a topic can hold. */
class ApplierTest {
    private static final UUID PRIMARY = UUID.randomUUID();

    @TempDir
    Path folder;

    /**
     * Each record is a kind, an epoch, a dot and a commit, and then for a commit in parts a slash and the part, of which
     * the second is the last. Each adds a triple that names it. A bar is a restart.
     */
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
        B1.0 C1.1 C1.2                            ; 2; C1.1 C1.2
        B1.5 C1.6 | B1.5 C1.6 C1.7                ; 7; B1.5 C1.6 C1.7
        B1.0 C1.1 C1.2/0                          ; 1; C1.1
        B1.0 C1.1/0 | C1.1/0 C1.1/1               ; 1; C1.1/0 C1.1/1
        B1.0 C1.1/0 M1.0 C1.1                     ; 1; C1.1
        B1.0 C1.1 C1.2/0 M2.1 C2.2                ; 2; C1.1 C2.2
        B1.3/0 M1.-1 B1.4                         ; 4; B1.4
        B1.1 C1.2 B1.9 C1.10                      ; 10; B1.9 C1.10
        B1.1 M2.1 C2.2 | B1.1 M2.1 C2.2 M3.2 C3.3 ; 3; B1.1 C2.2 C3.3
        C1.1                                      ; 0; expired
        B1.4/1                                    ; 0; expired
        B1.1 | C1.3                               ; 1; expired
        B1.1 | C1.2/1                             ; 1; expired
        B1.1 | M1.2                               ; 1; expired
        B1.1 C1.2 | M2.1                          ; 2; took over
        B1.1 | C2.2                               ; 1; took over
        B1.1 | M3.1                               ; 1; took over
        """)
    void eachCommitAppliesOnceAndWholeOrTheReplicaStops(String records, long commit, String outcome) {
        ThrowableAssert.ThrowingCallable follow =
                () -> Stream.of(records.split(" \\| ")).forEach(this::apply);
        if (outcome.contains(".")) {
            assertThatCode(follow).doesNotThrowAnyException();
        } else {
            assertThatThrownBy(follow)
                    .isInstanceOf(FatalReplicationException.class)
                    .hasMessageContaining(outcome);
        }
        try (Store store = Store.open(folder)) {
            assertThat(store.lastCommit()).isEqualTo(commit);
            if (outcome.contains(".")) {
                assertThat(Stores.quads(store, Regime.SIMPLE))
                        .extracting(quad -> quad.getObject().stringValue())
                        .containsExactlyInAnyOrder(outcome.split(" "));
            }
        }
    }

    private void apply(String records) {
        try (Store store = Store.create(folder);
                ChangeApplier applier = new ChangeApplier(store, "the topic")) {
            for (String record : records.split(" ")) {
                String[] numbers = record.substring(1).split("[./]");
                RecordHeaders.Kind kind = RecordHeaders.Kind.values()["CBM".indexOf(record.charAt(0))];
                int part = numbers.length > 2 ? Integer.parseInt(numbers[2]) : 0;
                applier.apply(
                        new RecordHeaders(
                                PRIMARY,
                                Long.parseLong(numbers[0]),
                                kind,
                                Long.parseLong(numbers[1]),
                                part,
                                numbers.length == 2 || part == 1),
                        ("A <urn:s> <urn:p> \"" + record + "\" .\n").getBytes(UTF_8));
            }
            applier.flush();
        }
    }

    @Test
    void anyTermComesThroughAPatchUnchanged() {
        ValueFactory values = SimpleValueFactory.getInstance();
        List<String> pieces = List.of(
                "a", "Z", "Z41Z", "0", " ", ".", "\n", "\r", "\t", "\0", "\"", "\\", "\\u0041", "<", ">", "@", "^^",
                "_:", "é", "\u0085", "🥭");
        Seeds.range(1).mapToObj(Seeds::random).forEach(random -> {
            Supplier<String> text = () -> random.ints(1 + random.nextInt(5), 0, pieces.size())
                    .mapToObj(pieces::get)
                    .collect(Collectors.joining());
            IRI iri = values.createIRI("urn:" + text.get());
            List<List<Object>> sent = new ArrayList<>();
            List<List<Object>> received = new ArrayList<>();
            PatchReader reader = new PatchReader(recorder(received));
            PatchWriter writer = new PatchWriter(
                    new RecordHeaders(PRIMARY, 1, RecordHeaders.Kind.COMMIT, 1, 0, false), (recordHeaders, bytes) -> {
                        assertThat(bytes.length).isLessThanOrEqualTo(PatchWriter.RECORD_BYTES);
                        reader.read(bytes);
                    });
            Resource node = values.createBNode(text.get());
            List<Value> objects = List.of(
                    iri,
                    node,
                    values.createLiteral(text.get().repeat(random.nextInt(50) == 0 ? 300_000 : 1)),
                    values.createLiteral(text.get(), text.get()),
                    values.createLiteral(text.get(), iri),
                    values.createTriple(
                            node, iri, values.createTriple(iri, iri, values.createLiteral(text.get(), text.get()))));
            for (ChangeSink out : List.of(writer, recorder(sent))) {
                objects.forEach(object -> out.quad(true, node, iri, object, null));
                objects.forEach(object -> out.quad(false, iri, iri, object, node));
                out.prefix(node.stringValue(), iri.stringValue());
                out.prefix("", null);
            }
            writer.finish();
            assertThat(received).isEqualTo(sent);
        });
    }

    @Test
    void aReplicaInfersByItsPrimarysRegimeAndRules() {
        String rules = "# \"odd\" \\ text\nRULE { ?a <urn:r> ?b } WHERE { ?a <urn:q> ?b }";
        try (Store store = Store.create(folder);
                ChangeApplier applier = new ChangeApplier(store, "the topic")) {
            PatchWriter base = new PatchWriter(
                    new RecordHeaders(PRIMARY, 1, RecordHeaders.Kind.BASE, 1, 0, false), applier::apply);
            base.reasoning(new MaintainedReasoning(true, rules));
            base.quad(true, Values.iri("urn:p"), OWL.INVERSEOF, Values.iri("urn:q"), null);
            base.quad(true, Values.iri("urn:b"), Values.iri("urn:p"), Values.iri("urn:a"), null);
            base.finish();
            applier.flush();
            assertThat(Stores.holds(store, Regime.RULES, "<urn:a> <urn:r> <urn:b>"))
                    .isTrue();
            PatchWriter next = new PatchWriter(
                    new RecordHeaders(PRIMARY, 1, RecordHeaders.Kind.COMMIT, 2, 0, false), applier::apply);
            next.reasoning(new MaintainedReasoning(false, rules));
            next.finish();
            applier.flush();
            assertThat(Stores.holds(store, Regime.RULES, "<urn:a> <urn:r> <urn:b>"))
                    .isFalse();
        }
    }

    private static ChangeSink recorder(List<List<Object>> calls) {
        return new ChangeSink() {
            @Override
            public void quad(boolean added, Value s, Value p, Value o, Value g) {
                calls.add(Arrays.asList(added, s, p, o, g));
            }

            @Override
            public void prefix(String name, String namespace) {
                calls.add(Arrays.asList(name, namespace));
            }
        };
    }
}
