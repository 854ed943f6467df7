package dev.tailrun.orchestrator;

import dev.tailrun.base.Numbers;
import dev.tailrun.base.Spelling;
import dev.tailrun.store.Run;
import java.nio.file.Path;
import java.util.Arrays;

/** A failed run in words. */
public final class FailureText {
  private FailureText() {}

  /** The cause, and where to look: the attempt's folder, or for a run without one, its sample. */
  public static String of(Run run, Path studyFolder) {
    if (run.attempt() > 0) {
      return run.cause() + " (see " + studyFolder.resolve(run.folder()) + ")";
    }
    return run.cause()
        + " (at the sample "
        + Spelling.list(
            Arrays.stream(run.sample()).mapToObj(value -> Numbers.rounded(value, 6)).toList())
        + ")";
  }
}
