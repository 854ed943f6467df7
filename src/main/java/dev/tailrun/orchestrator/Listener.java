package dev.tailrun.orchestrator;

/** Hears what the orchestrator is doing. */
public interface Listener {
  void notice(String message);

  /** Called whenever a batch's counts may have changed. */
  void progress(Progress progress);

  /** How far a batch has come. */
  record Progress(String batch, int total, int succeeded, int failed, int active) {
    public int done() {
      return succeeded + failed;
    }
  }
}
