package dev.tailrun.store;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A sample as the key of a map: two are equal if every value is, bit for bit. */
public record SampleKey(double[] values) {
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SampleKey key && Arrays.equals(values, key.values);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(values);
  }
}
