package dev.thence.job.remote;

import static java.util.Objects.requireNonNullElse;

import com.google.common.base.Throwables;
import dev.thence.InputException;
import dev.thence.job.Job;
import dev.thence.request.ClassifiedFailure;
import dev.thence.storage.file.ServerAddressFile;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.net.ConnectException;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import javax.net.ssl.SSLException;
import org.apache.http.ConnectionClosedException;
import org.apache.http.Header;
import org.apache.http.MalformedChunkCodingException;
import org.apache.http.client.ClientProtocolException;
import org.apache.http.client.config.RequestConfig;
import org.apache.http.client.methods.CloseableHttpResponse;
import org.apache.http.client.methods.HttpPost;
import org.apache.http.conn.ConnectTimeoutException;
import org.apache.http.entity.EntityTemplate;
import org.apache.http.impl.client.CloseableHttpClient;
import org.apache.http.impl.client.HttpClients;
import org.jspecify.annotations.Nullable;

/** Has a server run jobs on one of its stores. */
public final class JobClient {
    private static final int CONNECT_MILLIS = 30_000;
    private static final int LONGEST_REFUSAL = 4096;

    private final String url;
    private final @Nullable String token;
    private final @Nullable ServerAddressFile addressFile;

    /** The address file is that of the store's folder, for a caller who has named the folder and not a URL. */
    public JobClient(String url, @Nullable String token, @Nullable ServerAddressFile addressFile) {
        this.url = url;
        this.token = token;
        this.addressFile = addressFile;
    }

    /** Returns false for an answer of "no". */
    public boolean run(Job job, List<Path> attachments, OutputStream out, Consumer<String> notes) throws IOException {
        HttpPost post = request(job, attachments);
        Optional<String> pass = addressFile == null ? Optional.empty() : addressFile.issuePass();
        if (pass.isPresent()) {
            post.setHeader(JobProtocol.PASS, pass.get());
        } else if (token != null) {
            post.setHeader("Authorization", "Bearer " + token.strip());
        }
        try (CloseableHttpClient client = HttpClients.custom()
                        .disableAutomaticRetries()
                        .disableRedirectHandling()
                        .disableContentCompression()
                        .disableCookieManagement()
                        .build();
                CloseableHttpResponse response = connect(client, post)) {
            Header type = response.getFirstHeader("Content-Type");
            if (type == null || !type.getValue().equals(JobProtocol.MEDIA_TYPE)) {
                throw new ClassifiedFailure.Reported(refusal(response));
            }
            return JobProtocol.readReply(response.getEntity().getContent(), out, notes);
        } catch (EOFException | SocketException | MalformedChunkCodingException | ConnectionClosedException e) {
            throw lost(e);
        } finally {
            if (addressFile != null) {
                pass.ifPresent(addressFile::redeem);
            }
        }
    }

    private HttpPost request(Job job, List<Path> attachments) {
        HttpPost post;
        try {
            post = new HttpPost(url);
        } catch (IllegalArgumentException e) {
            throw new InputException(url + " is not a valid URL");
        }
        EntityTemplate body = new EntityTemplate(out -> JobProtocol.writeRequest(job, attachments, out));
        body.setContentType(JobProtocol.MEDIA_TYPE);
        post.setEntity(body);
        post.setHeader(JobProtocol.EFFECT, job.effect().name());
        post.setConfig(RequestConfig.custom()
                .setConnectTimeout(CONNECT_MILLIS)
                .setAuthenticationEnabled(false)
                .setExpectContinueEnabled(!attachments.isEmpty())
                .build());
        return post;
    }

    private CloseableHttpResponse connect(CloseableHttpClient client, HttpPost post) {
        try {
            return client.execute(post);
        } catch (ConnectException
                | ConnectTimeoutException
                | UnknownHostException
                | SSLException
                | ClientProtocolException e) {
            throw new ClassifiedFailure.Reported(new ClassifiedFailure(
                    ClassifiedFailure.Kind.REMOTE,
                    "cannot reach " + url + ": " + Throwables.getRootCause(e).getMessage()));
        } catch (IOException e) {
            throw lost(e);
        }
    }

    private ClassifiedFailure.Reported lost(IOException cause) {
        return new ClassifiedFailure.Reported(new ClassifiedFailure(
                ClassifiedFailure.Kind.REMOTE,
                "the connection to " + url + " was lost ("
                        + requireNonNullElse(cause.getMessage(), "the reply was cut short")
                        + "). A write is there whole or not at all"));
    }

    private ClassifiedFailure refusal(CloseableHttpResponse response) throws IOException {
        int status = response.getStatusLine().getStatusCode();
        Header type = response.getFirstHeader("Content-Type");
        if (status == 401) {
            return new ClassifiedFailure(
                    ClassifiedFailure.Kind.FORBIDDEN,
                    url
                            + " needs a token for this. Set THENCE_WRITE_TOKEN, or to read THENCE_READ_TOKEN. A user's own token may be in either, or in THENCE_TOKEN");
        }
        if (status < 400
                || status == 405
                || status == 415
                || type == null
                || !type.getValue().startsWith("text/plain")) {
            return new ClassifiedFailure(
                    ClassifiedFailure.Kind.BAD_INPUT,
                    url + " is not a store of a Thence server: it answers with status " + status);
        }
        String reason = new String(
                        response.getEntity().getContent().readNBytes(LONGEST_REFUSAL), StandardCharsets.UTF_8)
                .strip();
        return new ClassifiedFailure(
                status >= 500 || status == 413 ? ClassifiedFailure.Kind.FAILURE : ClassifiedFailure.Kind.BAD_INPUT,
                url + ": " + reason);
    }
}
