package dev.tailrun.inputs;

/** How a correlation between two inputs is measured. */
public enum Correlation {
  /** Of the values, in physical units. */
  PEARSON,
  /** Of their ranks. */
  SPEARMAN
}
