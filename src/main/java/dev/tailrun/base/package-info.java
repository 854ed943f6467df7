/** What every other package needs: the error for bad input, text decoding, numbers as text. */
@NullMarked
package dev.tailrun.base;

import org.jspecify.annotations.NullMarked;
