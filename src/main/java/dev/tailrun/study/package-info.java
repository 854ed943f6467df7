/** Reads and checks the study file. */
@NullMarked
package dev.tailrun.study;

import org.jspecify.annotations.NullMarked;
