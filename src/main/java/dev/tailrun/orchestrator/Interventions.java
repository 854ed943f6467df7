package dev.tailrun.orchestrator;

import dev.tailrun.base.Pause;
import dev.tailrun.base.Processes;
import dev.tailrun.queue.Job;
import dev.tailrun.queue.Queue;
import dev.tailrun.store.Entry;
import dev.tailrun.store.Owner;
import dev.tailrun.store.Run;
import dev.tailrun.store.SampleStore;
import dev.tailrun.store.StudyFolder;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What a user can do to a study besides running it. */
public final class Interventions {
  private static final Duration TIME_TO_EXIT = Duration.ofSeconds(20);

  private Interventions() {}

  /** How many jobs a cancellation ended, and how many are out of its reach on other hosts. */
  public record Cancellation(int ended, int elsewhere) {}

  /** Stops the folder's orchestrator and its jobs. A later run tries those runs again. */
  public static Cancellation cancel(StudyFolder folder, Queue queue) throws IOException {
    folder.requireJournal();
    Optional<Owner> owner = Owner.of(folder);
    if (owner.isPresent() && owner.get().isOnThisHost()) {
      ProcessHandle.of(owner.get().pid()).ifPresent(ProcessHandle::destroy);
      Instant deadline = Instant.now().plus(TIME_TO_EXIT);
      while (Processes.birthmark(owner.get().pid()).equals(Optional.of(owner.get().birthmark()))
          && Instant.now().isBefore(deadline)) {
        Pause.millis(20);
      }
    }
    try (SampleStore store = new SampleStore(folder)) {
      List<Job> jobs = new ArrayList<>();
      for (Run run :
          store.ledger().runs().filter(run -> run.state() == Run.State.ACTIVE).toList()) {
        Job job = Attempts.jobOf(folder, run);
        if (job.ending().isEmpty() && !job.revoke()) {
          jobs.add(job);
        }
      }
      queue.cancel(jobs);
      int elsewhere = 0;
      for (Job job : queue.alive(jobs)) {
        elsewhere += job.ending().isEmpty() ? 1 : 0;
      }
      return new Cancellation(jobs.size() - elsewhere, elsewhere);
    }
  }

  /** Marks the failed runs for another attempt, and returns how many there are. */
  public static int retryFailed(StudyFolder folder) throws IOException {
    folder.requireJournal();
    try (SampleStore store = new SampleStore(folder)) {
      List<Run> failed =
          store.ledger().runs().filter(run -> run.state() == Run.State.FAILED).toList();
      if (!failed.isEmpty()) {
        store.withdrawResult();
      }
      for (Run run : failed) {
        store.record(new Entry.Retry(run.number()));
      }
      store.commit();
      return failed.size();
    }
  }
}
