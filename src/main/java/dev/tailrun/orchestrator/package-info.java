/** The loop from method to queue and back, with its retries and limits. */
@NullMarked
package dev.tailrun.orchestrator;

import org.jspecify.annotations.NullMarked;
