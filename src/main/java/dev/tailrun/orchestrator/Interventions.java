package dev.tailrun.orchestrator;

import dev.tailrun.base.Pause;
import dev.tailrun.queue.Ending;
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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** What a user can do to a study besides running it. */
public final class Interventions {
  private static final Duration TIME_TO_EXIT = Duration.ofSeconds(5);

  private Interventions() {}

  /** How many jobs a cancellation ended, and how many are out of its reach on other hosts. */
  public record Cancellation(int ended, int elsewhere) {}

  /** Stops the folder's orchestrator and its jobs. A later run tries those runs again. */
  public static Cancellation cancel(StudyFolder folder, Queue queue) throws IOException {
    folder.requireJournal();
    Optional<Owner> owner = Owner.of(folder);
    if (owner.isPresent() && owner.get().isOnThisHost()) {
      stop(owner.get(), ProcessHandle::destroy);
      // One that was suspended, as by Ctrl-Z, cannot act on a request. Killing it is always safe.
      stop(owner.get(), ProcessHandle::destroyForcibly);
    }
    try (SampleStore store = new SampleStore(folder)) {
      Map<Job, Run> open = new LinkedHashMap<>();
      for (Run run : store.ledger().runsIn(Run.State.ACTIVE)) {
        Job job = Attempts.jobOf(folder, run);
        job.revoke();
        open.put(job, run);
      }
      queue.cancel(open.keySet());
      Set<Job> alive = queue.alive(open.keySet());
      int ended = 0;
      int elsewhere = 0;
      for (Map.Entry<Job, Run> entry : open.entrySet()) {
        Optional<Ending> ending = entry.getKey().ending();
        if (ending.isEmpty() && alive.contains(entry.getKey())) {
          elsewhere++;
        } else if (ending.isEmpty() || ending.get().kind() == Ending.Kind.STOPPED) {
          store.record(
              new Entry.AttemptLost(
                  entry.getValue().number(), Entry.Loss.INTERRUPTED, "its job was cancelled"));
          ended++;
        }
      }
      store.commit();
      return new Cancellation(ended, elsewhere);
    }
  }

  private static void stop(Owner owner, Consumer<ProcessHandle> signal) throws IOException {
    Instant deadline = Instant.now().plus(TIME_TO_EXIT);
    if (owner.isAlive(Instant.now())) {
      ProcessHandle.of(owner.pid()).ifPresent(signal);
    }
    while (owner.isAlive(Instant.now()) && Instant.now().isBefore(deadline)) {
      Pause.millis(20);
    }
  }

  /** Marks the failed runs for another attempt, and returns how many there are. */
  public static int retryFailed(StudyFolder folder) throws IOException {
    folder.requireJournal();
    try (SampleStore store = new SampleStore(folder)) {
      List<Run> failed = store.ledger().runsIn(Run.State.FAILED);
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
