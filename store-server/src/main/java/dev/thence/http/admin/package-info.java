/**
 * The routes about the server itself: its stores, tasks and metrics. Start at {@link dev.thence.http.admin.AdminRoute}.
 */
@NullMarked
package dev.thence.http.admin;

import org.jspecify.annotations.NullMarked;
