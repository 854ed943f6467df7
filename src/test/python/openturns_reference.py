#!/usr/bin/python3
"""Prints openturns-kriging.json: universal Kriging by OpenTURNS, with fixed hyperparameters.

Needs Debian's python3-openturns.
"""

import json
import math

import numpy as np
import openturns as ot

LENGTHS = [0.9, 1.7, 2.5]
TREND = ["1", "a", "b", "c", "a^2", "b^2", "c^2"]


def covariance_models() -> dict[str, ot.CovarianceModel]:
    """OpenTURNS's Gaussian kernel has a factor 1/2 in its exponent, which the paper's lacks."""
    return {
        "GAUSSIAN": ot.SquaredExponential([length / math.sqrt(2) for length in LENGTHS], [1.0]),
        "EXPONENTIAL": ot.AbsoluteExponential(LENGTHS, [1.0]),
        "MATERN32": ot.MaternModel(LENGTHS, [1.0], 1.5),
        "MATERN52": ot.MaternModel(LENGTHS, [1.0], 2.5),
    }


def main() -> None:
    random = np.random.default_rng(7)
    x = random.normal(size=(30, 3)).round(4)
    y = (np.sin(2 * x[:, 0]) + x[:, 1] * x[:, 2] + 0.3 * x[:, 1] ** 3).round(6)
    new = random.normal(size=(8, 3)).round(4)
    basis = ot.Basis([ot.SymbolicFunction(["a", "b", "c"], [term]) for term in TREND])
    kernels = {}
    for name, model in covariance_models().items():
        algorithm = ot.KrigingAlgorithm(ot.Sample(x), ot.Sample(y[:, None]), model, basis)
        algorithm.setOptimizeParameters(False)
        algorithm.run()
        result = algorithm.getResult()
        kernels[name] = {
            "processVariance": result.getCovarianceModel().getAmplitude()[0] ** 2,
            "mean": [result.getConditionalMean(ot.Point(point))[0] for point in new],
            "variance": [result.getConditionalCovariance(ot.Point(point))[0, 0] for point in new],
        }
    print(json.dumps({"openturns": ot.__version__, "lengthScales": LENGTHS, "x": x.tolist(),
                      "y": y.tolist(), "new": new.tolist(), "kernels": kernels}))


if __name__ == "__main__":
    main()
