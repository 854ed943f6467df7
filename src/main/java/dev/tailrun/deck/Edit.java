package dev.tailrun.deck;

import java.util.function.ToDoubleFunction;

/** A stretch of a template's bytes, and what takes its place. */
sealed interface Edit {
  long offset();

  int length();

  /** {@code values} are those of the model's scope. */
  String text(double[] values);

  /** The placeholder itself, without any sign before it. */
  default Edit core() {
    return this;
  }

  /** A placeholder with the sign, and any blanks, that stand before it in its field. */
  record Signed(Edit core, String sign) implements Edit {
    @Override
    public long offset() {
      return core.offset() - sign.length();
    }

    @Override
    public int length() {
      return core.length() + sign.length();
    }

    @Override
    public String text(double[] values) {
      String text = core.text(values);
      if (!text.startsWith("-")) {
        return sign + (text.startsWith("+") ? text.substring(1) : text);
      }
      return sign.startsWith("-") ? text.substring(1) : text;
    }
  }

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
