package dev.tailrun.benchmark;

import dev.tailrun.api.Inputs;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A data set for timing a fit. */
enum FitProblem {
  /** The paper's example 1. */
  RASTRIGIN(300),
  /** First-ply failure of an unnotched laminate, with inputs like the plate's. */
  LAMINATE(250),
  /** Every input matters, with interactions and falling weights. */
  RIDGES(1000);

  final int runs;

  FitProblem(int runs) {
    this.runs = runs;
  }

  Inputs inputs() {
    Inputs inputs = new Inputs();
    switch (this) {
      case RASTRIGIN -> inputs.normal("x1", 0, 2).normal("x2", 0, 2).pearson(0.9, "x1", "x2");
      case LAMINATE -> {
        for (double mean : new double[] {44700, 12700, 0.297, 5800, 1020, 40, 620, 140, 60}) {
          inputs.uniform("property" + mean, 0.8 * mean, 1.2 * mean);
        }
        String[] plies =
            IntStream.rangeClosed(1, 19).mapToObj(ply -> "t" + ply).toArray(String[]::new);
        Stream.of(plies).forEach(ply -> inputs.lognormal(ply, 0.144, 0.06 * 0.144));
        inputs.pearson(0.5, plies);
      }
      case RIDGES -> IntStream.range(0, 20).forEach(k -> inputs.uniform("x" + k, 0, 1));
    }
    return inputs;
  }

  double output(double[] x) {
    return switch (this) {
      case RASTRIGIN -> 10 - Arrays.stream(x).map(v -> v * v - 5 * Math.cos(2 * Math.PI * v)).sum();
      case LAMINATE -> {
        double along = x[9] + x[18] + x[27];
        double stiffness = x[0] * along + x[1] * (Arrays.stream(x, 9, 28).sum() - along);
        yield stiffness
            / (1 - x[2] * x[2] * x[1] / x[0])
            / Math.hypot(x[1] / x[5], 0.8 * x[3] / x[8]);
      }
      case RIDGES -> {
        double sum = IntStream.range(0, 20).mapToDouble(k -> x[k] / (1 + 0.2 * k)).sum();
        yield Math.sin(sum) + 0.2 * sum * x[3] + 0.5 * Math.sin(Math.PI * x[0] * x[1]);
      }
    };
  }

  double[] outputs(double[][] samples) {
    return Stream.of(samples).mapToDouble(this::output).toArray();
  }
}
