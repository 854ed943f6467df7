package dev.tailrun.report;

/** Where a study stands, as results and {@code status} name it. */
public enum State {
  RUNNING,
  /** Not finished, and no orchestrator has the folder. Jobs may still be active. */
  INTERRUPTED,
  FINISHED,
  /** There is an estimate, but fine runs failed that could change it. */
  FINISHED_WITH_FAILURES,
  HALTED
}
