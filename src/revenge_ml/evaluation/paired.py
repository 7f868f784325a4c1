"""The difference between two runs on the same documents."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from revenge_ml.evaluation.metrics import Figures, bootstrap_weights
from revenge_ml.evaluation.predictions import Predictions


@dataclass(frozen=True)
class Difference:
    value: float
    low: float
    high: float

    @property
    def within_noise(self) -> bool:
        return self.low <= 0 <= self.high


def paired_difference(first: Predictions, second: Predictions, metric: str) -> Difference:
    """First minus second, with a 95% interval from resampling the same documents for both."""
    both = pd.concat([first.rows, second.rows])
    units, _ = pd.factorize(np.concatenate([first.groups, second.groups]))
    figures, split = (Figures(first.rows), Figures(second.rows)), len(first.rows)
    differences = [
        figures[0](weights[:split])[metric] - figures[1](weights[split:])[metric]
        for weights in bootstrap_weights(both.label.to_numpy(), units, seed=0)
    ]
    low, high = np.quantile(differences, [0.025, 0.975])
    return Difference(figures[0]()[metric] - figures[1]()[metric], float(low), float(high))
