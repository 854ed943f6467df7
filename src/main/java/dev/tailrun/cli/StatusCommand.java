package dev.tailrun.cli;

import dev.tailrun.report.Status;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "status", description = "Shows where a study stands. Safe while it runs.")
final class StatusCommand extends FolderCommand {
  @Option(names = "--json", description = "Prints JSON.")
  private boolean json;

  @Override
  public Integer call() throws IOException {
    Status status = new Status(folder());
    out().print(json ? status.json() : status.text());
    return ExitCode.FINISHED;
  }
}
