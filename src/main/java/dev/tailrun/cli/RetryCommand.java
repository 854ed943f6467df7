package dev.tailrun.cli;

import dev.tailrun.orchestrator.Interventions;
import java.io.IOException;
import picocli.CommandLine.Command;

@Command(
    name = "retry",
    description = "Marks a study's failed runs to be tried again by the next 'tailrun run'.")
final class RetryCommand extends FolderCommand {
  @Override
  public Integer call() throws IOException {
    out()
        .println(
            "Failed runs marked for the next 'tailrun run': "
                + Interventions.retryFailed(folder()));
    return ExitCode.FINISHED;
  }
}
