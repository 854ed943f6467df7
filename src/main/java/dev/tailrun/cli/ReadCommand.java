package dev.tailrun.cli;

import dev.tailrun.base.BadInputException;
import dev.tailrun.base.Numbers;
import dev.tailrun.base.Place;
import dev.tailrun.base.Spelling;
import dev.tailrun.base.TextFiles;
import dev.tailrun.expression.Formula;
import dev.tailrun.expression.Scope;
import dev.tailrun.harvest.HarvestException;
import dev.tailrun.harvest.Output;
import dev.tailrun.harvest.OverSet;
import dev.tailrun.harvest.OverTime;
import dev.tailrun.harvest.TableQuery;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "read",
    description = "Prints the one number that an output would give for a result file.")
final class ReadCommand extends Subcommand {
  @Parameters(paramLabel = "FILE", description = "A CalculiX .dat file.")
  private Path file;

  @Option(
      names = "--value",
      required = true,
      paramLabel = "V",
      description = "A variable such as U2, or a formula of a row's variables.")
  private String value;

  @Option(names = "--set", paramLabel = "S", description = "The node or element set.")
  private @Nullable String set;

  @Option(names = "--over-set", paramLabel = "R", description = "max, min, absmax, sum or mean.")
  private @Nullable String overSet;

  @Option(
      names = "--over-time",
      paramLabel = "R",
      description = "last (default), max, min or absmax.")
  private String overTime = "last";

  @Option(
      names = "--mode",
      paramLabel = "N",
      description = "The mode, for FREQUENCY and BUCKLING_FACTOR.")
  private @Nullable Integer mode;

  @Override
  public Integer call() {
    Output.FromTable output =
        new Output.FromTable(
            Formula.parse(value),
            null,
            set,
            overSet == null ? null : Spelling.choose(OverSet.class, "--over-set", overSet),
            Spelling.choose(OverTime.class, "--over-time", overTime),
            mode);
    try {
      out()
          .println(
              Numbers.exact(
                  new TableQuery(output, new Scope(List.of(), Map.of()))
                      .read(file, new double[0], doubt -> warn(List.of(doubt + ".")))));
      return ExitCode.FINISHED;
    } catch (HarvestException e) {
      throw new BadInputException(Place.of(file), e.getMessage() + ".");
    } catch (IOException e) {
      throw new BadInputException(
          Files.isDirectory(file)
              ? file + " is a folder, not a result file."
              : "cannot read " + TextFiles.reason(e));
    }
  }
}
