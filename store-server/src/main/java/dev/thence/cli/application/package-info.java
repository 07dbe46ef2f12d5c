/** The commands for teams and applications: users, changes, named queries, the schema, and agents. */
@NullMarked
package dev.thence.cli.application;

import org.jspecify.annotations.NullMarked;
