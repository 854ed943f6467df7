package dev.tailrun.orchestrator;

import dev.tailrun.store.Run;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Which of a batch's runs still need an attempt, and whether its first runs call for a halt. */
final class BatchState {
  /** If this many runs at the head of a model's first batch all fail, the model is broken. */
  private static final int FIRST_RUNS = 5;

  private final String title;
  private final Set<Run> unsettled = new HashSet<>();
  private final Deque<Run> waiting = new ArrayDeque<>();
  private final List<Run> firstRuns;
  private final Set<Run> allowedBeforeProof;
  private int succeeded;
  private int failed;

  /** {@code isFirstOfModel} says whether the model has yet to show that it works. */
  BatchState(String title, List<Run> runs, boolean isFirstOfModel, int maxActive) {
    this.title = title;
    List<Run> distinct = runs.stream().distinct().toList();
    firstRuns = distinct.stream().limit(isFirstOfModel ? FIRST_RUNS : 0).toList();
    allowedBeforeProof =
        distinct.stream().limit(Math.max(FIRST_RUNS, maxActive)).collect(Collectors.toSet());
    for (Run run : distinct) {
      if (run.isSettled()) {
        count(run);
      } else {
        unsettled.add(run);
      }
      if (run.state() == Run.State.PENDING) {
        waiting.add(run);
      }
    }
  }

  private void count(Run run) {
    if (run.state() == Run.State.SUCCEEDED) {
      succeeded++;
    } else {
      failed++;
    }
  }

  /** Takes note of a run that has left the queue. One of another batch is ignored. */
  void update(Run run) {
    if (run.isSettled() && unsettled.remove(run)) {
      count(run);
    } else if (run.state() == Run.State.PENDING && unsettled.contains(run)) {
      waiting.addFirst(run);
    }
  }

  /**
   * Up to {@code most} runs to start now. Until one of the first succeeds, the rest are held back.
   */
  List<Run> takeWaiting(int most) {
    boolean proven =
        firstRuns.isEmpty()
            || firstRuns.stream().anyMatch(run -> run.state() == Run.State.SUCCEEDED);
    List<Run> taken = new ArrayList<>();
    while (!isBroken()
        && taken.size() < most
        && !waiting.isEmpty()
        && (proven || allowedBeforeProof.contains(waiting.peek()))) {
      taken.add(waiting.remove());
    }
    return taken;
  }

  /** Depends on the batch's order alone, never on which run ends first. */
  boolean isBroken() {
    return !firstRuns.isEmpty()
        && firstRuns.stream().allMatch(run -> run.state() == Run.State.FAILED);
  }

  List<Run> firstRuns() {
    return firstRuns;
  }

  boolean isSettled() {
    return unsettled.isEmpty();
  }

  Listener.Progress progress() {
    return new Listener.Progress(
        title,
        succeeded + failed + unsettled.size(),
        succeeded,
        failed,
        unsettled.size() - waiting.size());
  }
}
