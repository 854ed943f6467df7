package dev.tailrun.risk;

import dev.tailrun.inputs.InputSpace;
import dev.tailrun.inputs.SampleSet;
import dev.tailrun.surrogate.FitException;
import dev.tailrun.surrogate.Surrogate;
import dev.tailrun.surrogate.SurrogateSettings;
import dev.tailrun.surrogate.Workers;
import java.util.Map;
import java.util.function.Function;

/** The first stage of the paper's methods: a batch of runs, and the surrogate fitted to it. */
record Training(
    InputSpace inputs, SurrogateSettings settings, Fidelity fidelity, SampleSet samples) {
  Batch batch() {
    return Batch.equallyWeighted(fidelity, Batch.Purpose.TRAINING, samples.all(), 1, Map.of());
  }

  /** The step that follows from the fitted surrogate, or a halt if the runs cannot carry one. */
  Step fitThen(Round round, Workers workers, Function<Surrogate, Step> next) {
    try {
      return next.apply(
          new Surrogate(
              inputs, settings, round.successfulSamples(), round.successfulOutputs(), workers));
    } catch (FitException e) {
      return new Step.Halt(
          round.failures()
              + " of "
              + round.outputs().length
              + " "
              + fidelity.label()
              + " training runs failed, and "
              + e.getMessage());
    }
  }
}
