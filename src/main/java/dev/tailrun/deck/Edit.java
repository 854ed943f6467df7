package dev.tailrun.deck;

import java.util.function.ToDoubleFunction;

/** A stretch of a template's bytes, and what takes its place. */
sealed interface Edit {
  long offset();

  int length();

  /** {@code values} are those of the model's scope. */
  String text(double[] values);

  /** The same for every sample. */
  record Fixed(long offset, int length, String replacement) implements Edit {
    @Override
    public String text(double[] values) {
      return replacement;
    }
  }

  /** A formula of the inputs. */
  record Varying(long offset, int length, String description, ToDoubleFunction<double[]> formula)
      implements Edit {
    @Override
    public String text(double[] values) {
      return DeckNumbers.format(formula.applyAsDouble(values));
    }
  }
}
