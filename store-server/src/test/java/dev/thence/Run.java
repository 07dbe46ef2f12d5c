package dev.thence;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.thence.cli.Thence;
import dev.thence.cli.console.Terminal;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/** One run of the {@code thence} command, in this JVM. */
public record Run(int status, String out, String err) {
    public static Run thence(Object... args) {
        return withInput(new byte[0], args);
    }

    public static Run withInput(byte[] input, Object... args) {
        return run(input, Map.of(), args);
    }

    public static Run withEnvironment(Map<String, String> environment, Object... args) {
        return run(new byte[0], environment, args);
    }

    private static Run run(byte[] input, Map<String, String> environment, Object... args) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        int status = Thence.run(
                new Terminal(
                        new ByteArrayInputStream(input), out, new PrintStream(err, true, UTF_8), environment, false),
                Arrays.stream(args).map(Object::toString).toArray(String[]::new));
        return new Run(status, out.toString(UTF_8), err.toString(UTF_8));
    }

    /** The command as a process of its own. */
    public static ProcessBuilder process(List<String> jvmOptions, Object... args) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path")));
        command.addAll(jvmOptions);
        command.add(Thence.class.getName());
        Arrays.stream(args).forEach(arg -> command.add(arg.toString()));
        return new ProcessBuilder(command);
    }

    /** Standard output, given that the command succeeded. */
    public String ok() {
        assertThat(status).as(err + out).isZero();
        return out;
    }

    /** Standard error, given that the input was refused without a stack trace. */
    public String refused() {
        assertThat(status).as(err + out).isEqualTo(2);
        assertThat(err).doesNotContain("\tat ");
        return err;
    }
}
