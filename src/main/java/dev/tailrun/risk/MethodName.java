package dev.tailrun.risk;

/** The methods that a study can ask for. */
public enum MethodName {
  MONTE_CARLO,
  SURROGATE,
  MFIS;

  public boolean givesInterval() {
    return this == MONTE_CARLO;
  }
}
