package dev.tailrun.risk;

import dev.tailrun.inputs.SampleSet;
import dev.tailrun.surrogate.Workers;
import java.util.List;

/** The paper's Algorithm 1: CVaR of the surrogate's mean over the candidates. */
record SurrogateSampling(Risk risk, Training training, SampleSet candidates) implements Method {
  @Override
  public Step next(List<Round> rounds, Workers workers) {
    if (rounds.isEmpty()) {
      return training.batch();
    }
    return training.fitThen(
        rounds.get(0),
        workers,
        surrogate -> {
          double[] losses =
              risk.tail().orient(surrogate.mean(candidates.size(), candidates::get, workers));
          EstimateBuilder estimate = new EstimateBuilder(risk, rounds, losses, 1);
          estimate.detail("candidates", candidates.size());
          FitNotes.report(FitNotes.of(surrogate.summary()), training.inputs(), estimate);
          return estimate.build();
        });
  }
}
