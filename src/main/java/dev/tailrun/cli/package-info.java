/** The command line. Only this package prints or exits. */
@NullMarked
package dev.tailrun.cli;

import org.jspecify.annotations.NullMarked;
