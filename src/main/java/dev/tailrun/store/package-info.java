/** The sample store: a study folder's journal, its run folders, and who may write to it. */
@NullMarked
package dev.tailrun.store;

import org.jspecify.annotations.NullMarked;
