package dev.thence.benchmarks.run;

import static java.util.Objects.requireNonNull;

import dev.thence.benchmarks.peer.Peer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.file.PathUtils;
import org.jspecify.annotations.Nullable;

/** A store with its data, in a worker that is started again whenever it runs out of time or dies. */
final class RunningStore implements AutoCloseable {
    @FunctionalInterface
    interface Request {
        Map<String, String> to(Session worker) throws IOException, Session.Lost;
    }

    final Peer peer;

    private final List<Path> files;
    private final Path folder;
    private final Trial.Rules rules;
    private @Nullable Session session;
    private boolean loaded;

    RunningStore(Peer peer, List<Path> files, Path folder, Trial.Rules rules) {
        this.peer = peer;
        this.files = files;
        this.folder = folder;
        this.rules = rules;
    }

    /** Starts a worker on an empty folder, and gives the measurements of its load. */
    Map<String, String> load() throws IOException, Session.Lost {
        PathUtils.cleanDirectory(folder);
        session = Session.start(peer, folder, rules);
        Map<String, String> measured = request(worker -> worker.load(files));
        loaded = true;
        return measured;
    }

    /** The worker, which is started if none is running. A store that keeps nothing on disk is then loaded again. */
    Session worker() throws IOException, Session.Lost {
        if (session == null && loaded && peer.isPersistent()) {
            session = Session.start(peer, folder, rules);
        } else if (session == null) {
            load();
        }
        return requireNonNull(session);
    }

    Map<String, String> request(Request request) throws IOException, Session.Lost {
        try {
            return request.to(worker());
        } catch (Session.Lost e) {
            session = null;
            throw e;
        }
    }

    boolean isRunning() {
        return session != null;
    }

    /** Stops the worker. A later request starts another. */
    @Override
    public void close() {
        if (session != null) {
            session.close();
            session = null;
        }
    }
}
