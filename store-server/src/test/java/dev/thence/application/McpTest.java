package dev.thence.application;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.Run;
import dev.thence.http.Served;
import io.modelcontextprotocol.client.McpClient;
import io.modelcontextprotocol.client.McpSyncClient;
import io.modelcontextprotocol.client.transport.HttpClientStreamableHttpTransport;
import io.modelcontextprotocol.client.transport.ServerParameters;
import io.modelcontextprotocol.client.transport.StdioClientTransport;
import io.modelcontextprotocol.json.McpJsonDefaults;
import io.modelcontextprotocol.spec.McpClientTransport;
import io.modelcontextprotocol.spec.McpSchema;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The MCP project's own client, on standard input and over HTTP. */
class McpTest {
    private static final List<String> READING = List.of("schema", "search", "query", "describe", "explain", "validate");

    @TempDir
    Path store;

    @BeforeEach
    void load() {
        Run.thence("load", store, "../examples").ok();
    }

    private static McpSyncClient connect(McpClientTransport transport) {
        McpSyncClient client = McpClient.sync(transport)
                .requestTimeout(Duration.ofMinutes(1))
                .initializationTimeout(Duration.ofMinutes(1))
                .build();
        assertThat(client.initialize().serverInfo().name()).isEqualTo("thence");
        return client;
    }

    private static String call(McpSyncClient client, boolean fails, String tool, Map<String, Object> arguments) {
        McpSchema.CallToolResult result = client.callTool(new McpSchema.CallToolRequest(tool, arguments));
        assertThat(result.isError()).as("%s", result).isEqualTo(fails);
        return ((McpSchema.TextContent) result.content().get(0)).text();
    }

    private static void callEachTool(McpSyncClient client) throws IOException {
        assertThat(client.listTools().tools())
                .map(McpSchema.Tool::name)
                .containsAll(READING)
                .contains("update")
                .hasSize(7);
        assertThat(call(client, false, "schema", Map.of())).contains("2  :FruitTree  \"fruit tree\"");
        assertThat(call(client, false, "search", Map.of("words", "mangoes"))).contains("orchard#mango>");
        assertThat(call(client, false, "query", Map.of("query", "ASK { :hoverfly a :Animal }")))
                .isEqualTo("true\n");
        assertThat(call(client, false, "query", Map.of("query", "ASK { :hoverfly a :Animal }", "regime", "simple")))
                .isEqualTo("false\n");
        assertThat(call(client, false, "describe", Map.of("resource", "http://example.org/orchard#lime")))
                .contains(":height 4.0");
        assertThat(call(client, false, "explain", Map.of("triple", ":hoverfly a :Pollinator")))
                .contains("rdfs2");
        assertThat(call(
                        client,
                        false,
                        "validate",
                        Map.of("shapes", Files.readString(Path.of("../docs/examples/orchard-shapes.ttl")))))
                .containsIgnoringCase("conform");
        assertThat(call(client, false, "update", Map.of("update", "INSERT DATA { :a :b :c }")))
                .contains("Added 1 triple");

        assertThat(call(client, false, "query", Map.of("query", "SELECT * { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }")))
                .hasSizeLessThan(24_100)
                .endsWith("Ask for less.]\n");
        assertThat(call(client, true, "query", Map.of("query", "CLEAR ALL"))).contains("expected SELECT");
        assertThat(call(client, true, "query", Map.of("query", "ASK { SERVICE <http://127.0.0.1:1/> {} }")))
                .contains("allow");
        call(
                client,
                true,
                "update",
                Map.of("update", "LOAD <" + Path.of("../examples/orchard.ttl").toUri() + ">"));
        call(client, true, "describe", Map.of("resource", ":lime } DESCRIBE ?all {"));
    }

    @Test
    void onStandardInput() throws IOException {
        List<String> command = Run.process(List.of("-Xmx256m", "-XX:TieredStopAtLevel=1"), "mcp", store, "--write")
                .command();
        ServerParameters program = ServerParameters.builder(command.get(0))
                .args(command.subList(1, command.size()))
                .build();
        try (McpSyncClient client = connect(new StdioClientTransport(program, McpJsonDefaults.getMapper()))) {
            callEachTool(client);
            assertThat(Run.thence("query", store, "ASK { :a :b :c }").ok())
                    .as("the store is free between calls")
                    .isEqualTo("true\n");
        }
    }

    @Test
    void overHttp() throws IOException {
        try (Served server = Served.at(store, Served.access(false, null, null), Served.LIMITS);
                McpSyncClient client = connect(HttpClientStreamableHttpTransport.builder(server.url(""))
                        .endpoint("/mcp")
                        .build())) {
            callEachTool(client);
            server.send("POST", "/mcp", "[").expect(400);
        }
    }

    @Test
    void itOnlyReadsUnlessItIsToldOtherwise() {
        String messages = """
                {"jsonrpc": "2.0", "id": 1, "method": "tools/list"}
                {"jsonrpc": "2.0", "method": "notifications/initialized"}
                {"jsonrpc": "2.0", "id": 2, "method": "tools/call", "params": {"name": "update", "arguments": {"update": "CLEAR ALL"}}}
                {"jsonrpc": "2.0", "id": 3, "method": "no/such"}
                """;
        assertThat(Run.withInput(messages.getBytes(UTF_8), "mcp", store).ok().lines())
                .satisfiesExactly(
                        list -> assertThat(list).contains(READING).doesNotContain("\"update\""),
                        update -> assertThat(update).contains("\"error\""),
                        unknown -> assertThat(unknown).contains("\"id\":3", "-32601"));
        assertThat(Run.thence("query", store, "ASK { :lime :height ?h }").ok()).isEqualTo("true\n");
    }
}
