package dev.tailrun.benchmark;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tailrun.api.Inputs;
import dev.tailrun.api.SurrogateModel;
import dev.tailrun.api.SurrogateOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.hipparchus.stat.StatUtils;
import org.hipparchus.util.MathArrays;

/**
 * Fit, then mean and variance at 10,000 points, beside scikit-learn and OpenTURNS, on two threads.
 */
public final class SpeedBenchmark {
  private static final int POINTS = 10_000;
  private static final int WARM_UPS = 5;
  private static final int REPEATS = 5;
  private static final String PEER =
      "OMP_NUM_THREADS=2 OPENBLAS_NUM_THREADS=2 OPENTURNS_NUM_THREADS=2 /usr/bin/python3"
          + " \"$root/src/test/python/peers.py\" %s training.csv test.csv";

  private SpeedBenchmark() {}

  /** With a problem's name, times tailrun alone: this is how it gets a cold JVM. */
  public static void main(String[] arguments) throws Exception {
    if (arguments.length > 0) {
      timeInThisJvm(FitProblem.valueOf(arguments[0]));
      return;
    }
    Shell.print(
        "| Runs x inputs | scikit-learn | OpenTURNS | tailrun, warm | tailrun, cold | Faster peer /"
            + " warm | / cold | Error: scikit-learn | OpenTURNS | tailrun"
            + " |%n|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|");
    try (Shell shell = new Shell()) {
      for (FitProblem problem : FitProblem.values()) {
        double[][] training = problem.inputs().sample(problem.runs, 1);
        write(shell.folder.resolve("training.csv"), problem, training);
        write(shell.folder.resolve("test.csv"), problem, problem.inputs().sample(POINTS, 2));
        shell.seconds(PEER.formatted("sklearn"));
        JsonNode sklearn = shell.json();
        shell.seconds(PEER.formatted("openturns"));
        JsonNode openTurns = shell.json();
        shell.seconds(
            "java -XX:+UseSerialGC -Xmx1g " + SpeedBenchmark.class.getName() + " " + problem);
        JsonNode ours = shell.json();
        double peer =
            Math.min(sklearn.get("seconds").asDouble(), openTurns.get("seconds").asDouble());
        double warm = ours.get("warm").asDouble();
        double cold = ours.get("cold").asDouble();
        Shell.print(
            "| %,d x %d | %.2f s | %.2f s | %.3f s | %.2f s | %.1f | %.1f | %.3g | %.3g | %.3g |",
            problem.runs,
            training[0].length,
            sklearn.get("seconds").asDouble(),
            openTurns.get("seconds").asDouble(),
            warm,
            cold,
            peer / warm,
            peer / cold,
            sklearn.get("error").asDouble(),
            openTurns.get("error").asDouble(),
            ours.get("error").asDouble());
      }
    }
  }

  private static void write(Path file, FitProblem problem, double[][] samples) throws IOException {
    Files.write(
        file,
        Stream.of(samples)
            .map(x -> Arrays.toString(x).replaceAll("[\\[\\] ]", "") + "," + problem.output(x))
            .toList());
  }

  private static void timeInThisJvm(FitProblem problem) {
    Inputs inputs = problem.inputs();
    double[][] training = inputs.sample(problem.runs, 1);
    double[] outputs = problem.outputs(training);
    double[][] test = inputs.sample(POINTS, 2);
    double[] seconds = new double[WARM_UPS + REPEATS];
    double[] mean = null;
    for (int i = 0; i < seconds.length; i++) {
      long start = System.nanoTime();
      mean =
          SurrogateModel.fit(inputs, training, outputs, new SurrogateOptions().kernel("gaussian"))
              .predict(test)
              .mean();
      seconds[i] = (System.nanoTime() - start) / 1e9;
    }
    double[] truth = problem.outputs(test);
    double error =
        MathArrays.distance(mean, truth) / Math.sqrt(POINTS * StatUtils.populationVariance(truth));
    Shell.print(
        "{\"cold\": %s, \"warm\": %s, \"error\": %s}",
        seconds[0], Shell.median(Arrays.copyOfRange(seconds, WARM_UPS, seconds.length)), error);
  }
}
