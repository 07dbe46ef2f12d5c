/** Sending a job to the server that has its store open. Start at {@link dev.thence.job.remote.JobClient}. */
@NullMarked
package dev.thence.job.remote;

import org.jspecify.annotations.NullMarked;
