package dev.tailrun.benchmark;

import dev.tailrun.inputs.Design;
import dev.tailrun.inputs.InputSpace;
import dev.tailrun.inputs.RandomStream;
import dev.tailrun.inputs.SampleSet;
import dev.tailrun.risk.Risk;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.stat.StatUtils;
import org.hipparchus.stat.correlation.Covariance;
import org.hipparchus.stat.regression.OLSMultipleLinearRegression;
import org.hipparchus.util.MathArrays;

/** A CVaR from many fine runs, by arithmetic that shares nothing with the methods under test. */
record Reference(double cvar, double standardError) {
  private static final int POINTS = 1 << 20;

  static Reference plain(double[] outputs, Risk risk) {
    return Mean.plain(outputs, risk).reference(risk);
  }

  /** An estimate of the loss's CVaR as the mean of one term for each run. */
  private record Mean(double[] terms) {
    static Mean of(double base, double[] excesses, Risk risk) {
      return new Mean(
          Arrays.stream(excesses).map(excess -> base + excess / risk.tailProbability()).toArray());
    }

    static Mean plain(double[] outputs, Risk risk) {
      double[] losses = Arrays.stream(outputs).map(risk.tail()::orient).toArray();
      double threshold = StatUtils.percentile(losses, 100 * risk.level());
      return of(
          threshold, Arrays.stream(losses).map(y -> Math.max(y - threshold, 0)).toArray(), risk);
    }

    /** The weighted mean of the two that has the least variance. */
    Mean blend(Mean other) {
      double[] gap = MathArrays.ebeSubtract(other.terms, terms);
      double weight = -new Covariance().covariance(terms, gap) / StatUtils.variance(gap);
      return new Mean(MathArrays.ebeAdd(terms, MathArrays.scale(weight, gap)));
    }

    Reference reference(Risk risk) {
      return new Reference(
          risk.tail().orient(StatUtils.mean(terms)),
          Math.sqrt(StatUtils.variance(terms) / terms.length));
    }
  }

  /**
   * The same runs with a control variate: a quadratic in the inputs, whose own tail is integrated
   * over a million points. Each half of the runs corrects the quadratic that was fitted to the
   * other half, so a poor fit adds no bias, and it then gets less weight. The outputs must be
   * positive.
   */
  static Reference controlled(double[][] samples, double[] outputs, InputSpace inputs, Risk risk) {
    SampleSet points = new SampleSet(inputs, Design.SOBOL, POINTS, RandomStream.of(0, "control"));
    double[] excesses = new double[outputs.length];
    double base = 0;
    for (int half = 0; half < 2; half++) {
      // Blocks, since alternate points of a Sobol sequence differ systematically.
      IntPredicate isHeldOut =
          half == 0 ? i -> i < outputs.length / 2 : i -> i >= outputs.length / 2;
      ToDoubleFunction<double[]> quadratic =
          fit(
              samples,
              outputs,
              IntStream.range(0, outputs.length).filter(isHeldOut.negate()).toArray());
      double[] control =
          IntStream.range(0, POINTS)
              .mapToDouble(i -> risk.tail().orient(quadratic.applyAsDouble(points.get(i))))
              .toArray();
      double threshold = StatUtils.percentile(control, 100 * risk.level());
      DoubleUnaryOperator excess = loss -> Math.max(loss - threshold, 0);
      base +=
          (threshold + Arrays.stream(control).map(excess).sum() / POINTS / risk.tailProbability())
              / 2;
      for (int i : IntStream.range(0, outputs.length).filter(isHeldOut).toArray()) {
        excesses[i] =
            excess.applyAsDouble(risk.tail().orient(outputs[i]))
                - excess.applyAsDouble(risk.tail().orient(quadratic.applyAsDouble(samples[i])));
      }
    }
    return Mean.of(base, excesses, risk).blend(Mean.plain(outputs, risk)).reference(risk);
  }

  private static ToDoubleFunction<double[]> fit(double[][] samples, double[] outputs, int[] rows) {
    int size = samples[0].length;
    double[] centre = new double[size];
    double[] spread = new double[size];
    for (int k = 0; k < size; k++) {
      int input = k;
      double[] column = Stream.of(samples).mapToDouble(sample -> sample[input]).toArray();
      centre[k] = StatUtils.mean(column);
      spread[k] = Math.sqrt(StatUtils.variance(column));
    }
    UnaryOperator<double[]> terms =
        sample -> {
          double[] row = new double[size * (size + 3) / 2];
          for (int k = 0, at = size; k < size; k++) {
            row[k] = (sample[k] - centre[k]) / spread[k];
            for (int j = 0; j <= k; j++) {
              row[at++] = row[j] * row[k];
            }
          }
          return row;
        };
    OLSMultipleLinearRegression regression = new OLSMultipleLinearRegression();
    regression.newSampleData(
        Arrays.stream(rows).mapToDouble(i -> Math.log(outputs[i])).toArray(),
        Arrays.stream(rows).mapToObj(i -> terms.apply(samples[i])).toArray(double[][]::new));
    double[] weights = regression.estimateRegressionParameters();
    return sample -> {
      double[] row = terms.apply(sample);
      double sum = weights[0];
      for (int k = 0; k < row.length; k++) {
        sum += weights[k + 1] * row[k];
      }
      return Math.exp(sum);
    };
  }
}
