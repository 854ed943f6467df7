/** From a solver's result files to numbers. */
@NullMarked
package dev.tailrun.harvest;

import org.jspecify.annotations.NullMarked;
