package dev.tailrun.risk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TailMeasuresTest {
  private static final double[] ONE_TO_HUNDRED =
      IntStream.rangeClosed(1, 100).asDoubleStream().toArray();

  /** At 0.975 the tail holds 100, 99 and half of 98. */
  @ParameterizedTest
  @CsvSource({"0.9, 90, 95.5", "0.99, 99, 100", "0.975, 98, 99.2", "0.999, 100, 100"})
  void ofEquallyLikelyValues(double level, double valueAtRisk, double cvar) {
    TailMeasures measures = TailMeasures.of(ONE_TO_HUNDRED, 1 - level);
    assertThat(measures.valueAtRisk()).isEqualTo(valueAtRisk);
    assertThat(measures.conditionalValueAtRisk()).isCloseTo(cvar, within(1e-11));
  }

  @Test
  void aRegionThatIsExactlyTheTailGivesItsMean() {
    assertThat(TailMeasures.of(ONE_TO_HUNDRED, 0.0001, 0.01).conditionalValueAtRisk())
        .isCloseTo(50.5, within(1e-11));
  }

  @Test
  void isTheMinimumOfRockafellarAndUryasevsFunction() {
    Random random = new Random(2);
    for (int trial = 0; trial < 300; trial++) {
      double[] losses = random.ints(1 + random.nextInt(60), -10, 10).asDoubleStream().toArray();
      double tail = random.nextDouble(0.01, 0.9);
      double minimum =
          Arrays.stream(losses)
              .map(
                  t ->
                      t
                          + Arrays.stream(losses)
                                  .map(y -> Math.max(0, y - t))
                                  .average()
                                  .orElseThrow()
                              / tail)
              .min()
              .orElseThrow();
      assertThat(TailMeasures.of(losses, tail).conditionalValueAtRisk())
          .isCloseTo(minimum, within(1e-10));
    }
  }
}
