package dev.tailrun.inputs;

/**
 * Random numbers that are looked up by index instead of drawn in turn, so that neither the order of
 * the work nor an interruption changes them. The mixing function is SplitMix64's.
 */
public record RandomStream(long key) {
  private static final long GOLDEN_GAMMA = 0x9e3779b97f4a7c15L;

  /** The stream of a study's seed for one purpose. */
  public static RandomStream of(long seed, String purpose) {
    return new RandomStream(seed).child(0).child(purpose.hashCode());
  }

  public RandomStream child(long index) {
    return new RandomStream(bits(index));
  }

  public long bits(long index) {
    long z = key + (index + 1) * GOLDEN_GAMMA;
    z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }

  /** Uniform between 0 and 1, never either. */
  public double uniform(long index) {
    return ((bits(index) >>> 12) + 0.5) * 0x1p-52;
  }
}
