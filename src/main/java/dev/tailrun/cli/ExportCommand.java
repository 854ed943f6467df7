package dev.tailrun.cli;

import dev.tailrun.report.RunTable;
import dev.tailrun.store.Ledger;
import java.io.IOException;
import picocli.CommandLine.Command;

@Command(name = "export", description = "Prints all of a study's runs as CSV.")
final class ExportCommand extends FolderCommand {
  @Override
  public Integer call() throws IOException {
    RunTable.write(Ledger.read(folder()), out());
    return ExitCode.FINISHED;
  }
}
