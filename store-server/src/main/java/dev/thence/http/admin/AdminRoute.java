package dev.thence.http.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.google.common.base.Ascii;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import dev.thence.catalog.Catalog;
import dev.thence.catalog.CatalogException;
import dev.thence.catalog.HostedStore;
import dev.thence.catalog.Tasks;
import dev.thence.http.exchange.AccessControl;
import dev.thence.http.exchange.EntityTags;
import dev.thence.http.exchange.Exchange;
import dev.thence.http.exchange.HttpException;
import dev.thence.http.exchange.Need;
import dev.thence.http.exchange.RequestPath;
import dev.thence.http.exchange.RequestText;
import dev.thence.http.exchange.ServerSettings;
import dev.thence.http.sparql.SparqlRoute;
import dev.thence.http.store.SettingsRoute;
import dev.thence.request.ReleaseVersion;
import dev.thence.store.layer.Setting;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The routes under {@code /$/}: Fuseki's for stores and tasks, and one for the requests under way. */
public final class AdminRoute {
    private static final int SHOWN_TEXT = 10_000;

    private final Catalog catalog;
    private final ServerSettings settings;
    private final AccessControl access;
    private final Tasks tasks;
    private final Map<Exchange, RequestPath> working;
    private final Instant started = Instant.now();

    public AdminRoute(Catalog catalog, ServerSettings settings, Tasks tasks, Map<Exchange, RequestPath> working) {
        this.catalog = catalog;
        this.settings = settings;
        this.access = settings.access();
        this.tasks = tasks;
        this.working = working;
    }

    public void handle(Exchange exchange, String path) throws IOException {
        String[] parts = (path.isEmpty() ? "/" : path).split("/", 3);
        String name = parts.length < 3 ? "" : RequestPath.decode(parts[2]);
        if (!exchange.isRead()) {
            boolean ofStore = parts[1].matches("datasets|compact|backups?") && catalog.has(name);
            exchange.subject = ofStore ? name : null;
        }
        switch (parts[1]) {
            case "datasets" -> datasets(exchange, name);
            case "server", "status" ->
                reply(
                        exchange,
                        ImmutableMap.of(
                                "version",
                                ReleaseVersion.VERSION,
                                "startDateTime",
                                started.toString(),
                                "uptime",
                                Duration.between(started, Instant.now()).toSeconds(),
                                "datasets",
                                datasets(exchange)));
            case "compact", "backup", "backups" -> {
                exchange.allow("POST");
                HostedStore hosted =
                        name.isEmpty() ? catalog.only().orElseThrow(() -> Catalog.missing(name)) : catalog.get(name);

                long id = (parts[1].equals("compact") ? tasks.compact(hosted) : tasks.backUp(hosted)).id();
                exchange.setHeader("Location", access.base(exchange) + "/$/tasks/" + id);
                reply(exchange, ImmutableMap.of("taskId", Long.toString(id), "requestId", exchange.id));
            }
            case "backups-list" -> reply(exchange, Map.of("backups", tasks.backups()));
            case "tasks" -> tasks(exchange, name);
            case "queries" -> queries(exchange, name);
            default -> throw new IllegalStateException("there is a rule for /$/" + parts[1] + ", but no route");
        }
    }

    private static void reply(Exchange exchange, Object value) throws IOException {
        exchange.setType("application/json");
        exchange.out().write((Mapper.JSON.writeValueAsString(value) + "\n").getBytes(UTF_8));
    }

    /** Most servers never need it, and it is slow to load. */
    private static final class Mapper {
        static final ObjectWriter JSON = new ObjectMapper().writerWithDefaultPrettyPrinter();
    }

    private void datasets(Exchange exchange, String name) throws IOException {
        exchange.allow("GET", "HEAD", name.isEmpty() ? "POST" : "DELETE");
        if (exchange.isRead()) {
            if (!name.isEmpty() && !catalog.has(name)) {
                throw Catalog.missing(name);
            }
            reply(exchange, name.isEmpty() ? Map.of("datasets", datasets(exchange)) : dataset(name));
            return;
        }

        if (!name.isEmpty()) {
            EntityTags.checkWrite(exchange, () -> catalog.has(name) ? EntityTags.UNTAGGED : EntityTags.ABSENT);
            catalog.delete(name);
            return;
        }
        if (exchange.mediaType().equals(SparqlRoute.FORM)) {
            try {
                exchange.addParameters(RequestText.of(exchange, settings.limits()));
            } finally {
                exchange.releaseMemory();
            }
        }
        String wanted = exchange.parameters
                .one("dbName")
                .orElseThrow(() ->
                        new HttpException(400, "name the store with dbName=. An assembler description is not read"));
        HostedStore created =
                SettingsRoute.create(exchange, catalog, wanted.replaceFirst("^/", ""), askedFor(exchange), settings);
        exchange.setHeader("Location", access.base(exchange) + RequestPath.segment(created.name()));
    }

    /** The settings among the parameters for a new store. */
    private static Map<Setting, String> askedFor(Exchange exchange) {
        Map<Setting, String> chosen = new LinkedHashMap<>();
        for (String name : exchange.parameters.names()) {
            Optional<Setting> setting = Setting.find(name);
            if (setting.isPresent()) {
                chosen.put(setting.get(), setting.get().checked(exchange.parameters.required(name)));
            } else if (name.equals("dbType") && exchange.parameters.all(name).contains("mem")) {
                exchange.warn("dbType=mem is passed over: every store is on disk");
            } else if (!name.matches("dbName|dbType|")) {
                exchange.warn(
                        "the parameter " + name
                                + " is passed over: a new store takes dbName, maintain, regime, keep-changes and geo-relations");
            }
        }
        return chosen;
    }

    private List<Map<String, Object>> datasets(Exchange exchange) {
        return access.gate().readable(exchange, catalog).stream()
                .map(this::dataset)
                .toList();
    }

    private Map<String, Object> dataset(String name) {
        return ImmutableMap.of(
                "ds.name", "/" + name,
                "ds.state", isServing(name),
                "ds.services",
                        List.of(
                                service("query", "SPARQL Query", "", "sparql", "query"),
                                service("update", "SPARQL Update", "", "update"),
                                service("gsp-rw", "Graph Store Protocol", "", "data"),
                                service("gsp-r", "Graph Store Protocol (Read)", "get")));
    }

    private boolean isServing(String name) {
        try {
            return catalog.get(name).store().trouble().isEmpty();
        } catch (CatalogException e) {
            return false;
        }
    }

    private static Map<String, Object> service(String type, String description, String... endpoints) {
        return ImmutableMap.of("srv.type", type, "srv.description", description, "srv.endpoints", List.of(endpoints));
    }

    private void tasks(Exchange exchange, String id) throws IOException {
        exchange.allow("GET", "HEAD");

        List<Map<String, Object>> found = tasks.list().stream()
                .filter(task -> access.gate().allows(exchange, Need.OVERSEE, task.store()))
                .filter(task -> id.isEmpty() || id.equals(Long.toString(task.id())))
                .map(AdminRoute::task)
                .toList();
        if (!id.isEmpty() && found.isEmpty()) {
            throw new HttpException(404, "there is no such task");
        }
        reply(exchange, id.isEmpty() ? found : found.get(0));
    }

    private static Map<String, Object> task(Tasks.Task task) {
        Map<String, Object> fields = new LinkedHashMap<>(ImmutableMap.of(
                "task",
                task.kind(),
                "taskId",
                Long.toString(task.id()),
                "store",
                task.store(),
                "started",
                task.started().toString()));
        if (task.finished() != null) {
            fields.put("finished", task.finished().toString());
            fields.put("success", task.success());
        }
        if (!task.result().isEmpty()) {
            fields.put(!task.success() ? "error" : task.kind().equals("Backup") ? "backup" : "note", task.result());
        }
        return fields;
    }

    private void queries(Exchange exchange, String id) throws IOException {
        Map<Exchange, RequestPath> overseen = Maps.filterValues(
                working, address -> access.gate().allows(exchange, Need.OVERSEE, String.valueOf(address.store())));

        if (id.isEmpty()) {
            exchange.allow("GET", "HEAD");
            reply(
                    exchange,
                    overseen.entrySet().stream()
                            .sorted(Comparator.comparingLong(entry -> entry.getKey().id))
                            .map(entry -> request(entry.getKey(), entry.getValue()))
                            .toList());
            return;
        }
        exchange.allow("DELETE");
        overseen.keySet().stream()
                .filter(other -> id.equals(Long.toString(other.id)))
                .findFirst()
                .orElseThrow(() -> new HttpException(404, "no such request is under way"))
                .cancel("an administrator has cancelled the request");
        exchange.setStatus(204);
    }

    private static Map<String, Object> request(Exchange exchange, RequestPath address) {
        return ImmutableMap.of(
                "id", Long.toString(exchange.id),
                "store", String.valueOf(address.store()),
                "method", exchange.method(),
                "route", address.route(),
                "client", exchange.client,
                "started", exchange.started.toString(),
                "seconds", Duration.between(exchange.started, Instant.now()).toMillis() / 1000.0,
                "query", Ascii.truncate(exchange.sparql, SHOWN_TEXT, "..."));
    }
}
