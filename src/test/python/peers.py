#!/usr/bin/python3
"""Times scikit-learn or OpenTURNS on a data set of `bin/benchmark speed`.

Usage: peers.py sklearn|openturns TRAINING.csv TEST.csv. The last column is the output. Each peer
gets standardised inputs, a Gaussian kernel with a length scale for each input, and otherwise its
defaults. Imports and file reading are not timed. Prints the seconds and the hold-out error.
"""

import json
import sys
import time
import warnings

import numpy as np
import openturns as ot
from sklearn.gaussian_process import GaussianProcessRegressor
from sklearn.gaussian_process.kernels import RBF, ConstantKernel, WhiteKernel

Array = np.ndarray


def with_sklearn(x: Array, y: Array, new: Array) -> tuple[Array, Array]:
    length = np.full(x.shape[1], np.sqrt(x.shape[1]))
    kernel = ConstantKernel() * RBF(length) + WhiteKernel(1e-4, (1e-10, 1e1))
    mean, sd = GaussianProcessRegressor(kernel).fit(x, y).predict(new, return_std=True)
    return mean, sd**2


def with_openturns(x: Array, y: Array, new: Array) -> tuple[Array, Array]:
    inputs = x.shape[1]
    model = ot.SquaredExponential([np.sqrt(inputs)] * inputs, [1.0])
    model.setNuggetFactor(1e-10)
    basis = ot.LinearBasisFactory(inputs).build()
    algorithm = ot.KrigingAlgorithm(ot.Sample(x), ot.Sample(y[:, None]), model, basis)
    algorithm.setOptimizationBounds(ot.Interval([1e-2] * inputs, [1e3] * inputs))
    algorithm.run()
    result = algorithm.getResult()
    points = ot.Sample(new)
    mean = np.array(result.getMetaModel()(points)).ravel()
    return mean, np.array(result.getConditionalMarginalVariance(points)).ravel()


def main() -> None:
    warnings.simplefilter("ignore")
    ot.Log.Show(ot.Log.NONE)
    peer = {"sklearn": with_sklearn, "openturns": with_openturns}[sys.argv[1]]
    training, test = (np.loadtxt(name, delimiter=",") for name in sys.argv[2:4])
    centre, spread = training.mean(axis=0), training.std(axis=0)
    training, test = (training - centre) / spread, (test - centre) / spread

    times: list[float] = []
    while len(times) < 5 and sum(times) < 20:
        start = time.perf_counter()
        mean, _variance = peer(training[:, :-1], training[:, -1], test[:, :-1])
        times.append(time.perf_counter() - start)
    error = np.sqrt(np.mean((mean - test[:, -1]) ** 2)) / test[:, -1].std()
    print(json.dumps({"seconds": float(np.median(times)), "error": float(error)}))


if __name__ == "__main__":
    main()
