package dev.thence.spark.cli;

import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The options that say how Spark is started. Under {@code spark-submit} its own settings hold, unless these are given. */
final class SessionOptions {
    /** Gives the session that a command runs in. */
    @FunctionalInterface
    interface Starter {
        SparkSession start(SessionOptions options, boolean debug);
    }

    @Option(
            names = "--master",
            paramLabel = "URL",
            scope = CommandLine.ScopeType.INHERIT,
            description =
                    "Spark's master, such as spark://host:7077. Default: local[*], which is this machine's cores.")
    private @Nullable String master;

    @Option(
            names = "--conf",
            paramLabel = "NAME=VALUE",
            scope = CommandLine.ScopeType.INHERIT,
            description = "A setting of Spark's. Repeatable.")
    private Map<String, String> settings = new LinkedHashMap<>();

    SparkSession start(boolean debug) {
        if (debug) {
            System.setProperty("thence.log", "info");
        }
        SparkConf conf = new SparkConf();
        settings.forEach(conf::set);
        if (master != null) {
            conf.setMaster(master);
        }
        conf.setIfMissing("spark.master", "local[*]").setIfMissing("spark.app.name", "thence-spark");
        String jar = System.getProperty("thence.jar");
        if (jar != null) {
            conf.setIfMissing("spark.ui.enabled", "false").setIfMissing("spark.ui.showConsoleProgress", "false");
        }
        if (conf.get("spark.master").matches("local(\\[.*)?")) {
            // Nothing outside this process takes part, so nothing outside this machine may connect.
            conf.setIfMissing("spark.driver.host", "127.0.0.1").setIfMissing("spark.driver.bindAddress", "127.0.0.1");
            conf.setIfMissing(
                    "spark.sql.shuffle.partitions",
                    Integer.toString(8 * Runtime.getRuntime().availableProcessors()));
        } else if (jar != null) {
            conf.set("spark.jars", conf.contains("spark.jars") ? conf.get("spark.jars") + "," + jar : jar);
        }
        return SparkSession.builder().config(conf).getOrCreate();
    }
}
