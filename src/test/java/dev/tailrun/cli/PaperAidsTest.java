package dev.tailrun.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PaperAidsTest {
  @TempDir Path root;

  private Path study(String coarse, String method) throws IOException {
    return Files.writeString(
        root.resolve("study.yaml"),
        """
        inputs: {x: {distribution: normal, mean: 0, sd: 1, count: 2}}
        models:
          fine: {solver: formula, formulas: {y: x1}, cost: 1}
          coarse: {solver: formula, formulas: {y: %s}, cost: 0.1}
        risk: {output: y}
        method: {candidates: 20000, %s}
        """
            .formatted(coarse, method));
  }

  @ParameterizedTest
  @CsvSource({"0.8 * x1 + 0.6 * x2, 0.8, false", "-x1, -1, true"})
  void pilotRunsGiveTheCorrelationWithinTheBudget(String coarse, double correlation, boolean warned)
      throws IOException {
    JsonNode result =
        Reply.of("run", study(coarse, "fineRuns: 148, coarseRuns: 200, pilotRuns: 128"), "--json")
            .expect(0)
            .json();
    assertThat(result.at("/coarseCorrelation/pearson").asDouble())
        .isCloseTo(correlation, within(0.03));
    assertThat(result.at("/coarseCorrelation/samples").asInt()).isEqualTo(128);
    assertThat(result.at("/runs/fine/succeeded").asInt()).isEqualTo(148);
    assertThat(result.get("warnings").toString().contains("poor guide")).isEqualTo(warned);
    assertThat(
            Reply.of("status", root.resolve("study.tailrun"), "--json")
                .json()
                .get("coarseCorrelation"))
        .isEqualTo(result.get("coarseCorrelation"));
  }

  /** The HF option costs 250, and the LF option 200 * 0.1 + 50. */
  @ParameterizedTest
  @CsvSource({"250, 250, 0", "249, 50, 200", "70, 50, 200"})
  void theTotalCostChoosesTheOption(int totalCost, int fineRuns, int coarseRuns)
      throws IOException {
    JsonNode runs =
        Reply.of(
                "run",
                study("x1", "fineRuns: 250, trainingRuns: 200, totalCost: " + totalCost),
                "--json")
            .expect(0)
            .json()
            .get("runs");
    assertThat(List.of(runs.at("/fine/succeeded").asInt(), runs.at("/coarse/succeeded").asInt()))
        .containsExactly(fineRuns, coarseRuns);
  }

  @Test
  void aTotalCostThatAffordsNeitherIsRefused() throws IOException {
    assertThat(
            Reply.of("run", study("x1", "fineRuns: 250, trainingRuns: 200, totalCost: 69"))
                .expect(2)
                .err())
        .contains("line 6", "cost 250", "cost 70");
  }
}
