/** Starting, listing and cancelling jobs, and finding them again after a restart. */
@NullMarked
package dev.tailrun.queue;

import org.jspecify.annotations.NullMarked;
