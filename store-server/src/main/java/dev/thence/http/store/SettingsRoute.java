package dev.thence.http.store;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.thence.catalog.Catalog;
import dev.thence.catalog.HostedStore;
import dev.thence.http.exchange.EntityTags;
import dev.thence.http.exchange.Exchange;
import dev.thence.http.exchange.HttpException;
import dev.thence.http.exchange.Need;
import dev.thence.http.exchange.RequestText;
import dev.thence.http.exchange.ServerSettings;
import dev.thence.http.exchange.StoreContext;
import dev.thence.limit.Cancellation;
import dev.thence.request.SettingAdvice;
import dev.thence.storage.file.CommitMetadata;
import dev.thence.store.Store;
import dev.thence.store.layer.Setting;
import dev.thence.store.layer.Snapshot;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** {@code /settings}: a store's settings as a JSON object, which a {@code PATCH} changes all together or not at all. */
public final class SettingsRoute {
    private SettingsRoute() {}

    public static void handle(Exchange exchange, StoreContext storeContext) throws IOException {
        exchange.allow("GET", "HEAD", "PATCH");
        if (exchange.isRead()) {
            try (Snapshot snapshot = storeContext.commits().read(exchange)) {
                if (tags(snapshot.summary()).needsBody(exchange, "json")) {
                    write(exchange, snapshot.summary());
                }
            }
            return;
        }
        storeContext.commits().checkWrite(exchange);
        Map<Setting, String> changes = parse(RequestText.of(exchange, storeContext.limits()));
        exchange.watchClient();
        if (changes.containsKey(Setting.MAINTAIN)) {
            exchange.restartClock(storeContext.limits().uploadTimeout());
        }
        storeContext
                .commits()
                .write(exchange, SettingsRoute::tags, transaction -> changes.forEach(transaction::setting));
        try (Snapshot snapshot = storeContext.store().snapshot()) {
            advise(exchange, changes.keySet(), snapshot.summary(), storeContext.settings());
            tags(snapshot.summary()).send(exchange, "json");
            write(exchange, snapshot.summary());
        }
    }

    /** Creates a store with some settings, whose values have been checked. */
    public static HostedStore create(
            Exchange exchange, Catalog catalog, String name, Map<Setting, String> settings, ServerSettings server) {
        server.access().gate().require(exchange, Need.MANAGE, name);
        HostedStore hosted = catalog.create(name);
        exchange.subject = hosted.name();
        try (HostedStore.Lease lease = hosted.lease(exchange::cancel)) {
            Store store = lease.hosted().store();
            store.write(Cancellation.NEVER, transaction -> settings.forEach(transaction::setting));
            try (Snapshot snapshot = store.snapshot()) {
                advise(exchange, settings.keySet(), snapshot.summary(), server);
            }
        }
        return hosted;
    }

    private static EntityTags tags(CommitMetadata summary) {
        return EntityTags.ofMap(Setting.all(summary));
    }

    /** Warns of changed settings that will not do all that their names say. */
    private static void advise(Exchange exchange, Set<Setting> changed, CommitMetadata now, ServerSettings server) {
        changed.forEach(setting -> SettingAdvice.after(setting, now).ifPresent(exchange::warn));
        if (changed.contains(Setting.REGIME) && server.regime() != null && server.regime() != Setting.regime(now)) {
            exchange.warn("this server was started with --regime " + server.regime()
                    + ", which overrules the store's regime");
        }
    }

    /** As in a JSON merge patch, null stands for a setting's default. */
    private static Map<Setting, String> parse(String text) throws IOException {
        Map<Setting, String> changes = new LinkedHashMap<>();
        try (JsonParser in = new JsonFactory().createParser(text)) {
            boolean wellFormed = in.nextToken() == JsonToken.START_OBJECT;
            while (wellFormed && in.nextToken() == JsonToken.FIELD_NAME) {
                Setting setting = Setting.parse(in.currentName());
                JsonToken value = in.nextToken();
                wellFormed = value == JsonToken.VALUE_STRING || value == JsonToken.VALUE_NULL;
                changes.put(setting, value == JsonToken.VALUE_STRING ? setting.checked(in.getText()) : setting.usual());
            }
            if (wellFormed && in.nextToken() == null) {
                return changes;
            }
        } catch (JsonProcessingException e) {
            throw new HttpException(400, "the body is not JSON: " + e.getOriginalMessage());
        }
        throw new HttpException(400, "the body must be one JSON object of strings, such as {\"regime\": \"owl-rl\"}");
    }

    private static void write(Exchange exchange, CommitMetadata summary) throws IOException {
        try (JsonGenerator json = exchange.json()) {
            json.writeStartObject();
            for (Setting setting : Setting.LISTED) {
                json.writeStringField(setting.toString(), setting.in(summary));
            }
            json.writeEndObject();
        }
    }
}
