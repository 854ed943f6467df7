package dev.tailrun.harvest;

import java.util.Arrays;

/** How the numbers of successive tables become one. */
public enum OverTime {
  LAST,
  MAX,
  MIN,
  /** The largest magnitude, without its sign. */
  ABSMAX;

  double of(double[] series) {
    return switch (this) {
      case LAST -> series[series.length - 1];
      case MAX -> OverSet.MAX.of(Arrays.stream(series).summaryStatistics());
      case MIN -> OverSet.MIN.of(Arrays.stream(series).summaryStatistics());
      case ABSMAX -> OverSet.ABSMAX.of(Arrays.stream(series).summaryStatistics());
    };
  }
}
