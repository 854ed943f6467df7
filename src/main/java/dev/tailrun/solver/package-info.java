/** Adapters: the command that starts a solver, and the verdict on an attempt. */
@NullMarked
package dev.tailrun.solver;

import org.jspecify.annotations.NullMarked;
