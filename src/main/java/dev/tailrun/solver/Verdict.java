package dev.tailrun.solver;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The solver's own account of an attempt.
 *
 * @param failure null if the verdict is positive
 * @param diskFull whether the solver complained of a full disk, which is not the sample's fault
 */
public record Verdict(@Nullable String failure, boolean diskFull, List<String> warnings) {}
