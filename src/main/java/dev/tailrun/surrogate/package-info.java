/** The DD-GPCE basis, kernels and Kriging. */
@NullMarked
package dev.tailrun.surrogate;

import org.jspecify.annotations.NullMarked;
