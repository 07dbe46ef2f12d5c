package dev.thence.job.remote;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.google.common.base.Enums;
import com.google.common.io.ByteArrayDataOutput;
import com.google.common.io.ByteStreams;
import com.google.common.primitives.Longs;
import dev.thence.InputException;
import dev.thence.job.Job;
import dev.thence.request.ClassifiedFailure;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;

/**
 * A job on its way to a server, and what it prints on the way back.
 *
 * <pre>
 * request: for the job as JSON, and then for each attachment: int64 n, n bytes
 * reply:   for each frame: its kind by name, int32 n, n bytes. The last frame is the answer, or a problem
 * </pre>
 */
public final class JobProtocol {
    public static final String MEDIA_TYPE = "application/x-thence-command";

    /** The header that carries a pass from the store's folder. */
    public static final String PASS = "Thence-Pass";

    /** The header that names the job's effect, so that a server can refuse it before it is sent. */
    public static final String EFFECT = "Thence-Effect";

    private static final int MAX_ATTACHMENTS = 10_000;
    private static final int FRAME_BYTES = 1 << 16;
    private static final ObjectMapper JSON = new ObjectMapper()
            .setDefaultSetterInfo(JsonSetter.Value.construct(Nulls.FAIL, Nulls.FAIL))
            .disable(SerializationFeature.FAIL_ON_EMPTY_BEANS);

    private enum Frame {
        OUT,
        NOTE,
        YES,
        NO,
        PROBLEM
    }

    private JobProtocol() {}

    public static void writeRequest(Job job, List<Path> attachments, OutputStream sink) throws IOException {
        DataOutputStream out = new DataOutputStream(sink);
        byte[] json = JSON.writeValueAsBytes(Map.of(job.getClass().getSimpleName(), job));
        out.writeLong(json.length);
        out.write(json);
        for (Path attachment : attachments) {
            out.writeLong(Files.size(attachment));
            Files.copy(attachment, out);
        }
        out.flush();
    }

    /** Reads the start of a request. The consumer is told the job's length first, and may refuse it by throwing. */
    public static Job readJob(InputStream in, LongConsumer admit) throws IOException {
        long length = number(in.readNBytes(Long.BYTES));
        admit.accept(length);
        try {
            JsonNode tree = JSON.readTree(in.readNBytes(Math.toIntExact(length)));
            for (Class<?> kind : Job.class.getPermittedSubclasses()) {
                if (tree.hasNonNull(kind.getSimpleName())) {
                    return (Job) JSON.treeToValue(tree.get(kind.getSimpleName()), kind);
                }
            }
        } catch (JsonProcessingException e) {
            LoggerFactory.getLogger(JobProtocol.class).debug("a command was not understood", e);
        }
        throw malformed();
    }

    /** Reads the rest of a request into files. */
    public static List<Path> readAttachments(InputStream in, Supplier<Path> names) throws IOException {
        List<Path> files = new ArrayList<>();
        for (byte[] header = in.readNBytes(Long.BYTES); header.length > 0; header = in.readNBytes(Long.BYTES)) {
            long length = number(header);
            Path file = names.get();
            files.add(file);
            if (files.size() > MAX_ATTACHMENTS || Files.copy(ByteStreams.limit(in, length), file) != length) {
                throw malformed();
            }
        }
        return files;
    }

    private static long number(byte[] bytes) {
        if (bytes.length < Long.BYTES || bytes[0] < 0) {
            throw malformed();
        }
        return Longs.fromByteArray(bytes);
    }

    private static InputException malformed() {
        return new InputException(
                "the server does not understand this command. Use the same version of Thence on both sides");
    }

    /** Writes a reply. */
    public static final class Reply extends OutputStream {
        private final OutputStream out;

        public Reply(OutputStream out) {
            this.out = out;
        }

        @Override
        public void write(int value) throws IOException {
            write(new byte[] {(byte) value}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            for (int done = 0; done < length; done += FRAME_BYTES) {
                frame(Frame.OUT, bytes, offset + done, Math.min(FRAME_BYTES, length - done));
            }
        }

        /** A frame with nothing in it, which keeps a quiet connection from being taken for dead. */
        public void sayAlive() throws IOException {
            frame(Frame.OUT, "");
        }

        public void note(String line) {
            try {
                frame(Frame.NOTE, line);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        public void end(boolean yes) throws IOException {
            frame(yes ? Frame.YES : Frame.NO, "");
        }

        public void end(ClassifiedFailure problem) throws IOException {
            frame(Frame.PROBLEM, problem.kind() + " " + problem.message());
        }

        private void frame(Frame kind, String text) throws IOException {
            byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
            frame(kind, bytes, 0, bytes.length);
        }

        private void frame(Frame kind, byte[] bytes, int offset, int length) throws IOException {
            // In one write, so that a failure leaves no part of a frame before the one that reports it.
            ByteArrayDataOutput frame = ByteStreams.newDataOutput(length + 16);
            frame.writeUTF(kind.name());
            frame.writeInt(length);
            frame.write(bytes, offset, length);
            out.write(frame.toByteArray());
        }
    }

    /** Passes on what a reply prints, and gives its answer or throws its problem. */
    public static boolean readReply(InputStream source, OutputStream out, Consumer<String> notes) throws IOException {
        DataInputStream in = new DataInputStream(new BufferedInputStream(source));
        while (true) {
            Frame kind =
                    Enums.getIfPresent(Frame.class, in.readUTF()).toJavaUtil().orElseThrow(JobProtocol::malformed);
            byte[] bytes = in.readNBytes(Math.max(0, in.readInt()));
            switch (kind) {
                case OUT -> {
                    out.write(bytes);
                    if (bytes.length == 0) {
                        out.flush();
                    }
                }
                case NOTE -> notes.accept(new String(bytes, StandardCharsets.UTF_8));
                case YES, NO -> {
                    return kind == Frame.YES;
                }
                case PROBLEM -> {
                    String[] parts = new String(bytes, StandardCharsets.UTF_8).split(" ", 2);
                    throw new ClassifiedFailure.Reported(
                            new ClassifiedFailure(ClassifiedFailure.Kind.valueOf(parts[0]), parts[1]));
                }
            }
        }
    }
}
