/** VaR and CVaR, and the methods that estimate them. No files, clocks or processes. */
@NullMarked
package dev.tailrun.risk;

import org.jspecify.annotations.NullMarked;
