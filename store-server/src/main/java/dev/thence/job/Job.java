package dev.thence.job;

import java.io.IOException;
import java.util.List;

/**
 * A command's work on a store, as plain data, so that it can be sent to a server. It names no file: whatever the user's
 * files hold has been read by then, and comes in the job or attached to it.
 */
public sealed interface Job
        permits BackupJob,
                ChangesJob,
                CheckJob,
                CompactJob,
                DumpJob,
                ExplainJob,
                LoadJob,
                MaintainJob,
                NamedQueriesJob,
                PrefixesJob,
                QueryJob,
                RulesJob,
                SchemaJob,
                SettingsJob,
                ShapeRulesJob,
                ShapesJob,
                StatsJob,
                UpdateJob,
                ValidateJob,
                VerifyJob {
    /** What a job does to a store, which decides who may have it done. */
    enum Effect {
        READS,
        /** Reads all of the store, or comes with a table of rows, so it may take as long as an upload. */
        READS_ALL,
        /** Reads each commit as it comes, for as long as its client stays. */
        FOLLOWS,
        WRITES,
        /** Writes what a table of rows gives, so it may take as long as an upload. */
        WRITES_ALL,
        /** Writes, may take as long as an upload, and creates the store if needed. */
        FILLS,
        /** Reads the store's files. */
        COPIES,
        /** Changes the store's files, but not its data. */
        REWRITES
    }

    Effect effect();

    /** The SPARQL and the rules that it holds, for a server to check against its limits and to show. */
    default List<String> texts() {
        return List.of();
    }

    /** Returns false for an answer of "no". */
    boolean run(JobContext session) throws IOException;
}
