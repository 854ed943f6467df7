/** Formulas in templates, outputs and formula models. Arithmetic only. */
@NullMarked
package dev.tailrun.expression;

import org.jspecify.annotations.NullMarked;
