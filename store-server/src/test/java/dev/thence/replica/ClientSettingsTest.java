package dev.thence.replica;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No setting of Kafka's clients can weaken what replication guarantees. */
class ClientSettingsTest {
    private final List<String> warnings = new ArrayList<>();

    private ClientSettings with(String name, String value) {
        Properties given = new Properties();
        given.put(name, value);
        return new ClientSettings("127.0.0.1:1", "kb", given, warnings::add);
    }

    @ParameterizedTest
    @CsvSource({
        "transactional.id, mine, thence-kb",
        "acks, 1, all",
        "enable.idempotence, false, true",
        "retries, 0, 1",
        "max.in.flight.requests.per.connection, 9, 5",
        "isolation.level, read_uncommitted, read_committed",
        "auto.offset.reset, latest, none"
    })
    void oneThatWouldIsOverruledWithAWarning(String name, String given, String used) {
        ClientSettings settings = with(name, given);
        assertThat(settings.producer()
                        .getProperty(name, settings.consumer(Duration.ZERO).getProperty(name)))
                .isEqualTo(used);
        assertThat(warnings).singleElement().asString().contains(name + " is overruled");
    }

    @ParameterizedTest
    @CsvSource({"request.timeout.ms, 30000", "default.api.timeout.ms, 1000", "linger.ms, 5"})
    void anyOtherIsUsedAndLeavesTheTimeoutsInOrder(String name, String value) {
        Properties admin = with(name, value).admin();
        assertThat(admin).containsEntry(name, value);
        assertThat(Long.parseLong(admin.getProperty("default.api.timeout.ms")))
                .isGreaterThanOrEqualTo(Long.parseLong(admin.getProperty("request.timeout.ms")));
        assertThat(warnings).isEmpty();
    }
}
