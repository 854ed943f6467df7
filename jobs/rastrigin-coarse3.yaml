# Lee and Kramer's example 1 with its coarse model 3: shifted in phase, which misleads mfis badly.
# The true CVaR is 18.879.
# Measure it with: tailrun trials jobs/rastrigin-coarse3.yaml --trials 50
name: rastrigin-coarse3
seed: 1
inputs:
  x: {distribution: normal, mean: 0, sd: 2, count: 2}
correlations:
  - {among: [x], pearson: 0.9}
models:
  fine:
    solver: formula
    formulas:
      y: 10 - (x1^2 - 5 * cos(2 * pi * x1)) - (x2^2 - 5 * cos(2 * pi * x2))
  coarse:
    solver: formula
    formulas:
      y: 10 - (x1^2 - 5 * cos(2 * pi * x1 + pi / 2)) - (x2^2 - 5 * cos(2 * pi * x2 + pi / 2))
risk: {output: y, level: 0.99, tail: upper}
method: {name: mfis, fineRuns: 150, coarseRuns: 150, candidates: 10000, design: random, interaction: 1, order: 3, kernel: gaussian}
