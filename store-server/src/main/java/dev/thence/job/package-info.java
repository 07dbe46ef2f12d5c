/**
 * What each command does with a store, in the process that has it open: the command's own, or a server. Start at
 * {@link dev.thence.job.Job}.
 */
@NullMarked
package dev.thence.job;

import org.jspecify.annotations.NullMarked;
