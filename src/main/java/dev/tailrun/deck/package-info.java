/** From a template and the files that go with it to a solver's input. */
@NullMarked
package dev.tailrun.deck;

import org.jspecify.annotations.NullMarked;
