package dev.thence.job;

import dev.thence.Regime;
import dev.thence.io.write.Format;
import dev.thence.report.SchemaReport;
import dev.thence.sail.ThenceConnection;
import dev.thence.store.layer.Snapshot;
import java.io.IOException;

/** Prints the classes and the properties that are in use under a regime. */
public record SchemaJob(Regime regime, Format format) implements Job {
    @Override
    public Effect effect() {
        return Effect.READS;
    }

    @Override
    public boolean run(JobContext session) throws IOException {
        try (Snapshot snapshot = session.store().snapshot();
                ThenceConnection connection = session.sails().connect(regime, true, session.budget())) {
            connection.readFrom(snapshot);
            SchemaReport.write(connection, format, session.out());
        }
        return true;
    }
}
