package dev.tailrun.risk;

import java.util.Arrays;
import java.util.stream.IntStream;

/** A batch and the output of each of its runs; NaN for a run that failed. */
public record Round(Batch batch, double[] outputs) {
  int failures() {
    return (int) Arrays.stream(outputs).filter(Double::isNaN).count();
  }

  double failedProbability() {
    return IntStream.range(0, outputs.length)
        .filter(i -> Double.isNaN(outputs[i]))
        .mapToDouble(i -> batch.weights()[i])
        .sum();
  }

  /** Those of {@code perRun} whose run succeeded. */
  double[] ofSuccesses(double[] perRun) {
    return successes().mapToDouble(i -> perRun[i]).toArray();
  }

  double[] successfulOutputs() {
    return ofSuccesses(outputs);
  }

  double[][] successfulSamples() {
    return successes().mapToObj(i -> batch.samples()[i]).toArray(double[][]::new);
  }

  private IntStream successes() {
    return IntStream.range(0, outputs.length).filter(i -> !Double.isNaN(outputs[i]));
  }
}
