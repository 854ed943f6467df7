/** Uncertain inputs: marginals, dependence and sampling. */
@NullMarked
package dev.tailrun.inputs;

import org.jspecify.annotations.NullMarked;
