package dev.thence.cli.option;

import static java.util.Objects.requireNonNullElse;

import com.google.common.math.LongMath;
import dev.thence.http.exchange.Limits;
import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The options of {@code serve} that limit what a request may ask. */
public final class ServerLimits {
    @Option(
            names = "--timeout",
            paramLabel = "SECONDS",
            description = "The longest a request may take; 0 for no limit. Default: 300, and no limit for an upload.")
    private @Nullable Double timeout;

    @Option(
            names = "--idle-timeout",
            paramLabel = "SECONDS",
            description = "The longest a client may pause while it sends or receives. Default: 60.")
    private double idleTimeout = 60;

    @Option(
            names = "--max-request-size",
            paramLabel = "BYTES",
            converter = Size.class,
            description = "The longest query or update, such as 500k or 1g. Default: 32m.")
    private long requestBytes = 32L << 20;

    @Option(
            names = "--max-upload-size",
            paramLabel = "BYTES",
            converter = Size.class,
            description = "The largest upload or LOAD. Default: 16g.")
    private long uploadBytes = 16L << 30;

    @Option(
            names = "--max-depth",
            paramLabel = "N",
            description = "The deepest nesting of brackets in SPARQL. Default: ${DEFAULT-VALUE}.")
    private int depth = 256;

    @Option(
            names = "--max-queries",
            paramLabel = "N",
            description = "The most queries and writes at once. Default: ${DEFAULT-VALUE}.")
    private int queries = 256;

    static final class Size implements CommandLine.ITypeConverter<Long> {
        @Override
        public Long convert(String text) {
            Matcher size = Pattern.compile("(\\d{1,18})([kmg]?)b?").matcher(text.toLowerCase(Locale.ROOT));
            if (!size.matches()) {
                throw new CommandLine.TypeConversionException(
                        "'" + text + "' is not a size such as 4096, 500k, 32m or 1g");
            }
            return LongMath.saturatedMultiply(
                    Long.parseLong(size.group(1)),
                    1L << (size.group(2).isEmpty() ? 0 : 10 * (1 + "kmg".indexOf(size.group(2)))));
        }
    }

    public Limits checked() {
        return new Limits(
                seconds(requireNonNullElse(timeout, 300.0)),
                seconds(requireNonNullElse(timeout, 0.0)),
                seconds(idleTimeout),
                requestBytes,
                uploadBytes,
                depth,
                queries);
    }

    private static Duration seconds(double seconds) {
        return Duration.ofMillis((long) Math.ceil(seconds * 1000));
    }
}
