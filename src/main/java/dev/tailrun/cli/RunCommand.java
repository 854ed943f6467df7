package dev.tailrun.cli;

import dev.tailrun.base.Pause;
import dev.tailrun.base.Spelling;
import dev.tailrun.base.TextFiles;
import dev.tailrun.orchestrator.Orchestrator;
import dev.tailrun.orchestrator.Outcome;
import dev.tailrun.queue.LocalQueue;
import dev.tailrun.report.Result;
import dev.tailrun.report.State;
import dev.tailrun.store.SampleStore;
import dev.tailrun.store.StudyFolder;
import dev.tailrun.study.Model;
import dev.tailrun.study.Study;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "run", description = "Starts a study, or resumes it after any interruption.")
final class RunCommand extends Subcommand {
  @Parameters(paramLabel = "STUDY", description = "The study file, YAML or JSON.")
  private Path file;

  @Option(
      names = "--dir",
      paramLabel = "DIR",
      description = "The study's folder. Default: STUDY with the ending .tailrun.")
  private @Nullable Path dir;

  @Option(names = "--seed", paramLabel = "N", description = "Overrides the study file's seed.")
  private @Nullable Long seed;

  @Option(names = "--json", description = "Prints result.json instead of a summary.")
  private boolean json;

  @Option(names = "--once", description = "Makes one pass and exits, for cron.")
  private boolean once;

  @Override
  public Integer call() throws IOException {
    Study written = Study.read(file);
    Study study = seed == null ? written : written.withSeed(seed);
    for (Model model : study.modelsInUse()) {
      if (model.simulation() != null) {
        model.simulation().commandLine();
      }
    }
    warn(study.remarks());
    StudyFolder folder =
        new StudyFolder(
            dir != null
                ? dir
                : study.defaultFolder(
                    study.seed() == written.seed() ? "" : "-seed" + study.seed()));
    try (SampleStore store = new SampleStore(folder)) {
      err()
          .println(
              (store.ledger().study().isPresent() ? "Resuming " : "Starting ")
                  + Spelling.excerpt(study.name(), 100)
                  + " in "
                  + folder.path());
      Result result = new Result(study, store.ledger(), orchestrate(study, store));
      if (result.state() != State.RUNNING) {
        store.heartbeat();
        folder.writeResult(result.json());
      }
      warn(result.warnings());
      out().print(json ? result.json() : result.text());
      return conclude(result.state(), folder);
    }
  }

  private Outcome orchestrate(Study study, SampleStore store) throws IOException {
    Thread onSignal = new Thread(() -> leave(store));
    Runtime.getRuntime().addShutdownHook(onSignal);
    try (ProgressDisplay display = ProgressDisplay.on(err())) {
      return new Orchestrator(study, store, new LocalQueue(), display).run(once);
    } finally {
      removeHook(onSignal);
    }
  }

  private void leave(SampleStore store) {
    err()
        .println(
            "\n"
                + "Interrupted. Active runs go on. Give the same command to resume, or stop them"
                + " with: tailrun cancel "
                + store.folder().path());
    try {
      store.release();
    } catch (IOException e) {
      err().println("tailrun: " + TextFiles.reason(e));
    }
  }

  private static void removeHook(Thread hook) throws InterruptedIOException {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException shuttingDown) {
      // The hook has given up the folder, and the error that this causes is no news.
      Pause.millis(Long.MAX_VALUE);
    }
  }

  private int conclude(State state, StudyFolder folder) {
    if (state == State.FINISHED) {
      return ExitCode.FINISHED;
    }
    if (state == State.RUNNING) {
      err().println("Not finished yet. Active runs go on; give the same command again later.");
      return ExitCode.NOT_FINISHED;
    }
    err()
        .println(
            "'tailrun status' shows why runs failed. After mending the study file or the template,"
                + " run again. After mending anything else, first give: tailrun retry "
                + folder.path());
    return ExitCode.FAILED_RUNS;
  }
}
