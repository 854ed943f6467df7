# Lee and Kramer's example 1 with independent inputs, by the paper's Algorithm 1. The true CVaR is 18.454.
# Measure it with: tailrun trials jobs/rastrigin-uncorrelated.yaml --trials 50
name: rastrigin-uncorrelated
seed: 1
inputs:
  x: {distribution: normal, mean: 0, sd: 2, count: 2}
models:
  fine:
    solver: formula
    formulas:
      y: 10 - (x1^2 - 5 * cos(2 * pi * x1)) - (x2^2 - 5 * cos(2 * pi * x2))
risk: {output: y, level: 0.99, tail: upper}
method: {name: surrogate, fineRuns: 300, candidates: 10000, design: random, interaction: 1, order: 3, kernel: gaussian}
