package dev.thence.benchmarks.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** SeaweedFS as an S3 server on the loopback address, with one bucket. Its program {@code weed} must be on the path. */
final class LocalS3 implements AutoCloseable {
    private final Process server;
    private final int port = LocalCluster.freePort();

    LocalS3(Path folder, String bucket) throws IOException, InterruptedException {
        Files.createDirectories(folder);
        Path users = Files.writeString(folder.resolve("users.json"), """
                {"identities": [{"name": "test", "credentials": [{"accessKey": "test", "secretKey": "test-secret"}], "actions": ["Admin"]}]}""");
        int filer = LocalCluster.freePort();
        List<String> command = new ArrayList<>(List.of(
                "weed",
                "server",
                "-dir=" + folder,
                "-ip=127.0.0.1",
                "-ip.bind=127.0.0.1",
                "-master.telemetry=false",
                "-master.volumeSizeLimitMB=256",
                "-volume.max=40",
                "-s3",
                "-s3.config=" + users,
                "-s3.ip.bind=127.0.0.1",
                "-s3.port=" + port,
                "-s3.port.iceberg=0",
                "-filer.port=" + filer));
        for (String other : List.of(
                "master.port",
                "master.port.grpc",
                "volume.port",
                "volume.port.grpc",
                "filer.port.grpc",
                "s3.port.grpc")) {
            command.add("-" + other + "=" + LocalCluster.freePort());
        }
        Path log = folder.resolve("log");
        server = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try {
            LocalCluster.await(server, log, "Start Seaweed S3 API Server");
            HttpRequest makeFolder = HttpRequest.newBuilder(
                            URI.create("http://127.0.0.1:" + filer + "/buckets/" + bucket + "/"))
                    .POST(HttpRequest.BodyPublishers.noBody())
                    .build();
            assertThat(HttpClient.newHttpClient()
                            .send(makeFolder, HttpResponse.BodyHandlers.discarding())
                            .statusCode())
                    .isEqualTo(201);
        } catch (IOException | AssertionError e) {
            close();
            throw e;
        }
    }

    /** Spark's settings for this server. With keys and a region given, the client asks nothing of any other host. */
    List<String> settings() {
        return Stream.of(
                        "endpoint=http://127.0.0.1:" + port,
                        "endpoint.region=us-east-1",
                        "path.style.access=true",
                        "access.key=test",
                        "secret.key=test-secret",
                        "aws.credentials.provider=org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider")
                .map(setting -> "spark.hadoop.fs.s3a." + setting)
                .toList();
    }

    @Override
    public void close() {
        LocalCluster.kill(server);
    }
}
