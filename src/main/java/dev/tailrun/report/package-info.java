/** What people and scripts see of a study: its result, its status and its runs. */
@NullMarked
package dev.tailrun.report;

import org.jspecify.annotations.NullMarked;
