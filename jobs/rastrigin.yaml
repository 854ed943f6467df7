# Lee and Kramer's example 1: the Rastrigin function of two strongly correlated inputs.
# It needs no solver. The true CVaR is 18.879.
name: rastrigin
seed: 1
inputs:
  x: {distribution: normal, mean: 0, sd: 2, count: 2}
correlations:
  - {among: [x], pearson: 0.9}
models:
  fine:
    solver: formula
    formulas: {y: "10 - (x1^2 - 5 * cos(2 * pi * x1)) - (x2^2 - 5 * cos(2 * pi * x2))"}
risk: {output: y, level: 0.99, tail: upper}
method: {name: mfis, fineRuns: 300}
