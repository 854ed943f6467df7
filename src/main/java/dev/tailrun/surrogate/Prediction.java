package dev.tailrun.surrogate;

/** A surrogate's mean and standard deviation at each of some samples. */
public record Prediction(double[] mean, double[] sd) {}
