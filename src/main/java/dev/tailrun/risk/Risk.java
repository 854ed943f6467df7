package dev.tailrun.risk;

import dev.tailrun.base.BadInputException;
import dev.tailrun.base.Numbers;

/** The question asked of an output: the mean of its worst {@code 1 - level} of outcomes. */
public record Risk(double level, Tail tail) {
  public Risk {
    if (!(level > 0 && level < 1)) {
      throw new BadInputException(
          "level must be above 0 and below 1, not "
              + Numbers.exact(level)
              + ". For the worst 1%, write 0.99.");
    }
  }

  public double tailProbability() {
    return 1 - level;
  }
}
