package dev.tailrun.benchmark;

import java.nio.file.Files;
import java.util.List;

/**
 * Whole {@code mfis} studies of 28 inputs, in the launcher's 1 GB heap, up to the stated limits.
 */
public final class ScalingBenchmark {
  private static final String STUDY =
      """
      inputs:
        u: {distribution: uniform, lower: 0.8, upper: 1.2, count: 9}
        t: {distribution: lognormal, mean: 0.144, cov: 0.06, count: 19}
      correlations: [{among: [t], pearson: 0.5}]
      models: {fine: {solver: formula, formulas: {y: "(u1 * (t1 + t10 + t19) + 2 * u2 * (t2 + t9 + t11)) / sqrt((u2 / u6)^2 + (u4 / u9)^2)"}}}
      risk: {output: y}
      method: {%s}
      """;

  private ScalingBenchmark() {}

  public static void main(String[] arguments) throws Exception {
    Shell.print("| Method settings | Whole study | Engine |%n|---|--:|--:|");
    try (Shell shell = new Shell()) {
      for (String settings :
          List.of(
              "name: mfis, fineRuns: 300, trainingRuns: 250, candidates: 10000",
              "name: mfis, fineRuns: 300, trainingRuns: 250, candidates: 100000",
              "name: mfis, fineRuns: 300, trainingRuns: 250, candidates: 1000000",
              "name: mfis, fineRuns: 300, trainingRuns: 250, candidates: 3000000",
              "name: mfis, fineRuns: 300, trainingRuns: 250, candidates: 10000000",
              "name: mfis, fineRuns: 3050, trainingRuns: 3000, candidates: 10000, interaction: 2,"
                  + " order: 3, kernel: gaussian",
              "name: monte-carlo, fineRuns: 1000000")) {
        Files.writeString(shell.folder.resolve("study.yaml"), STUDY.formatted(settings));
        shell.seconds("rm -rf study.tailrun");
        double seconds = shell.seconds("\"$root/bin/tailrun\" run study.yaml");
        shell.seconds("\"$root/bin/tailrun\" status study.tailrun --json");
        Shell.print(
            "| `%s` | %.1f s | %.1f s |",
            settings, seconds, shell.json().get("engineSeconds").asDouble());
      }
    }
  }
}
