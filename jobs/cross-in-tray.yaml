# Lee and Kramer's example 2: the cross-in-tray function, whose tail lies on two sharp ridges.
# The paper prints pi inside the root, but its results are those of this form. The true CVaR is -10.002.
# Measure it with: tailrun trials jobs/cross-in-tray.yaml --trials 50
name: cross-in-tray
seed: 1
inputs:
  x: {distribution: normal, mean: 0, sd: 2, count: 2}
correlations:
  - {among: [x], pearson: 0.9}
models:
  fine:
    solver: formula
    formulas:
      y: -0.001 * (abs(sin(x1) * sin(x2) * exp(abs(100 - sqrt(x1^2 + x2^2) / pi))) + 1)^0.1
risk: {output: y, level: 0.99, tail: upper}
method: {name: mfis, fineRuns: 400, candidates: 10000, design: random, interaction: 1, order: 4, kernel: exponential}
