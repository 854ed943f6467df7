package dev.tailrun.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ApiTest {
  private final Inputs inputs =
      new Inputs().normal("a", 0, 1).uniform("b", -1, 1).spearman(0.4, "a", "b");

  @Test
  void theModelIsCalledWithinItsBudgetAndCannotSpoilTheSamples() {
    AtomicInteger calls = new AtomicInteger();
    ToDoubleFunction<double[]> careless =
        x -> {
          calls.incrementAndGet();
          double y = 3 + 2 * x[0];
          Arrays.fill(x, 0);
          return y;
        };
    RiskEstimate estimate =
        new RiskAnalysis(inputs, careless).lowerTail(0.95).coarseModel(x -> x[0], 20).mfis(60);
    // The mean of a standard normal's lowest 5% is -2.0627.
    assertThat(estimate.cvar()).isCloseTo(3 - 2 * 2.0627, within(0.05));
    assertThat(List.of(calls.get(), estimate.fineRuns(), estimate.coarseRuns()))
        .containsExactly(60, 60, 20);
    assertThat(estimate.interval()).isEmpty();
  }

  @Test
  void failedRunsAreAccountedFor() {
    RiskEstimate estimate =
        new RiskAnalysis(inputs, x -> x[1] > 0.8 ? Double.POSITIVE_INFINITY : x[0])
            .monteCarlo(5000);
    assertThat(estimate.failedProbability()).isCloseTo(0.1, within(0.015));
    assertThat(estimate.warnings()).anyMatch(warning -> warning.contains("may be the very tail"));
    assertThatThrownBy(() -> new RiskAnalysis(inputs, x -> Double.NaN).surrogate(30))
        .isInstanceOf(IllegalStateException.class);
  }

  @Test
  void aSurrogateInterpolatesItsRunsAndIsLessSureAwayFromThem() {
    double[][] samples = inputs.sample(40, 1);
    double[] outputs = Stream.of(samples).mapToDouble(x -> Math.sin(2 * x[0]) + x[1]).toArray();
    SurrogateModel model =
        SurrogateModel.fit(
            inputs,
            samples,
            outputs,
            new SurrogateOptions().kernel("matern52").basis(1, 1).threads(1));
    assertThat(model.predict(samples).mean()).containsExactly(outputs, within(1e-3));
    double[] sd = model.predict(new double[][] {samples[0], {8, 0}}).sd();
    assertThat(sd[1]).isGreaterThan(100 * sd[0]);
  }

  @Test
  void badSettingsAreIllegalArguments() {
    List<Runnable> mistakes =
        List.of(
            () -> new Inputs().lognormal("a", -1, 1),
            () -> new SurrogateOptions().kernel("gauss"),
            () -> new RiskAnalysis(inputs, x -> 0).upperTail(99),
            () -> new RiskAnalysis(inputs, x -> 0).mfis(4),
            () -> new RiskAnalysis(inputs, x -> 0).candidates(-5).mfis(40),
            () ->
                SurrogateModel.fit(inputs, new double[9][3], new double[9], new SurrogateOptions()),
            () ->
                SurrogateModel.fit(
                    inputs, new double[9][2], new double[9], new SurrogateOptions()));
    assertThat(mistakes)
        .allSatisfy(
            mistake ->
                assertThatThrownBy(mistake::run).isInstanceOf(IllegalArgumentException.class));
  }

  @Test
  void noInternalTypeShowsInTheApi() {
    for (Class<?> type :
        List.of(
            Inputs.class,
            RiskAnalysis.class,
            RiskEstimate.class,
            SurrogateModel.class,
            SurrogateOptions.class)) {
      Stream<String> signatures =
          Stream.concat(Stream.of(type.getMethods()), Stream.of(type.getConstructors()))
              .map(member -> member.toGenericString());
      assertThat(signatures)
          .noneMatch(signature -> signature.matches(".*dev\\.tailrun\\.(?!api\\.).*"));
    }
  }
}
