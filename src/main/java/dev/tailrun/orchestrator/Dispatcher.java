package dev.tailrun.orchestrator;

import static java.util.Objects.requireNonNull;

import dev.tailrun.base.Processes;
import dev.tailrun.queue.Ending;
import dev.tailrun.queue.Job;
import dev.tailrun.queue.LocalQueue;
import dev.tailrun.queue.Queue;
import dev.tailrun.store.Entry;
import dev.tailrun.store.Run;
import dev.tailrun.store.SampleStore;
import dev.tailrun.store.StudyFolder;
import dev.tailrun.study.Model;
import dev.tailrun.study.Study;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** Takes runs from their intent in the journal, through the queue, to their end in the journal. */
final class Dispatcher {
  /** The study stops each time that one run has lost this many more attempts to faults. */
  private static final int MOST_FAULTS = 5;

  private static final long JOURNAL_RESERVE_BYTES = 64 * 1024;

  /** How late an ending may be noticed, as a share of the time that its job has been watched. */
  private static final double LATENESS = 0.02;

  private record Watched(Job job, long sinceNanos) {}

  private final SampleStore store;
  private final StudyFolder folder;
  private final Queue queue;
  private final Listener listener;
  private final Map<String, Attempts> attemptsByModel = new HashMap<>();
  private final Map<Run, Watched> active = new LinkedHashMap<>();

  private final Set<String> otherHosts = new HashSet<>();

  Dispatcher(Study study, SampleStore store, Queue queue, Listener listener) throws IOException {
    this.store = store;
    this.queue = queue;
    this.listener = listener;
    folder = store.folder();

    for (Model model : study.models().values()) {
      if (model.simulation() != null) {
        attemptsByModel.put(model.name(), new Attempts(study, model, model.simulation(), folder));
      }
    }
  }

  /** Takes up the attempts that an earlier orchestrator left open. */
  void resume() throws IOException {
    for (Run run : store.ledger().runsIn(Run.State.ACTIVE)) {
      if (attemptsByModel.containsKey(run.model())) {
        adopt(run);
      }
    }
  }

  /** Whether the job was ever submitted is unknown, so whoever takes its claim first decides. */
  private void adopt(Run run) throws IOException {
    Job job = Attempts.jobOf(folder, run);
    if (job.ending().isEmpty() && job.revoke()) {
      store.record(
          new Entry.AttemptLost(run.number(), Entry.Loss.INTERRUPTED, "its job never started"));
    } else {
      active.put(run, new Watched(job, System.nanoTime()));
    }
  }

  int activeCount() {
    return active.size();
  }

  /** Starts an attempt at each run. Returns those runs that are not active afterwards. */
  List<Run> launch(List<Run> runs) throws IOException {
    List<Run> fresh = new ArrayList<>();
    for (Run run : runs) {
      Optional<String> problem = attemptsOf(run).simulation().deck().problemAt(run.sample());
      if (problem.isPresent()) {
        store.record(new Entry.Failed(run.number(), "no deck can be written: " + problem.get(), 0));
        continue;
      }
      Path target = folder.path().resolve(run.folderOf(run.attempt() + 1));
      // A folder that the journal does not know of is from before the journal lost its end.
      boolean exists = Files.exists(target);
      if (!exists) {
        folder.requireSpace(
            JOURNAL_RESERVE_BYTES
                + attemptsOf(run).bytesNeeded() * (active.size() + fresh.size() + 1));
        fresh.add(run);
      }
      store.record(
          new Entry.AttemptIntended(run.number(), run.attempt() + 1, Attempts.tagFor(target)));
      if (exists) {
        adopt(run);
      }
    }
    store.flush();
    for (Run run : fresh) {
      Job job = Attempts.jobOf(folder, run);
      attemptsOf(run).write(run, job);
      queue.submit(job, attemptsOf(run).simulation().timeLimit());
      active.put(run, new Watched(job, System.nanoTime()));
    }
    return runs.stream().filter(run -> run.state() != Run.State.ACTIVE).toList();
  }

  /**
   * Records the end of each job that has written one and, with {@code askQueue}, of each that has
   * vanished. Returns the runs that are no longer active.
   */
  List<Run> collect(boolean askQueue) throws IOException {
    List<Run> ended = collectEndings();
    if (askQueue && !active.isEmpty()) {
      Set<Job> alive = queue.alive(active.values().stream().map(Watched::job).toList());
      // Only now does a missing ending mean that there will be none.
      ended.addAll(collectEndings());
      for (Map.Entry<Run, Watched> entry : List.copyOf(active.entrySet())) {
        Job job = entry.getValue().job();
        if (alive.contains(job)) {
          mentionOtherHost(job);
        } else if (isGone(job)) {
          queue.cancel(List.of(job));
          ended.add(
              end(
                  entry.getKey(),
                  new Entry.AttemptLost(
                      entry.getKey().number(),
                      Entry.Loss.FAULT,
                      "its job vanished without an ending")));
        }
      }
    }
    return ended;
  }

  /** A job that was slow to start may have claimed its attempt just after the listing. */
  private boolean isGone(Job job) throws IOException {
    return job.revoke() || (queue.alive(List.of(job)).isEmpty() && job.ending().isEmpty());
  }

  private List<Run> collectEndings() throws IOException {
    List<Run> ended = new ArrayList<>();
    for (Map.Entry<Run, Watched> entry : List.copyOf(active.entrySet())) {
      Job job = entry.getValue().job();
      Optional<Ending> ending = job.ending();
      if (ending.isPresent()) {
        ended.add(
            end(
                entry.getKey(),
                attemptsOf(entry.getKey()).judge(entry.getKey(), job, ending.get())));
      }
    }
    return ended;
  }

  private Run end(Run run, Entry entry) throws IOException {
    active.remove(run);
    store.record(entry);
    if (entry instanceof Entry.AttemptLost lost) {
      String what =
          "the attempt in " + folder.path().resolve(run.folder()) + " was lost: " + lost.cause();
      if (lost.loss() == Entry.Loss.FAULT && run.faults() % MOST_FAULTS == 0) {
        store.commit();
        throw new IOException(what + ", and so were the attempts before it");
      }
      listener.notice("Trying again, as " + what + ".");
    }
    return run;
  }

  private void mentionOtherHost(Job job) throws IOException {
    Optional<String> host = job.host();
    if (host.isPresent()
        && !host.get().equals(Processes.hostName())
        && otherHosts.add(host.get())) {
      listener.notice(
          "Waiting for runs that were started on "
              + host.get()
              + ". They count as lost after "
              + LocalQueue.LONGEST_SILENCE.toMinutes()
              + " minutes without a heartbeat.");
    }
  }

  /** How long to wait before looking for endings again: short while any job is young. */
  long patienceNanos() {
    long now = System.nanoTime();
    long youngest =
        active.values().stream().mapToLong(watched -> now - watched.sinceNanos()).min().orElse(0);
    return Math.max(TimeUnit.MILLISECONDS.toNanos(1), (long) (LATENESS * youngest));
  }

  private Attempts attemptsOf(Run run) {
    return requireNonNull(attemptsByModel.get(run.model()));
  }
}
