"""The difference between two runs on the same documents."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from revenge_ml.learn.metrics import Figures, bootstrap_weights


@dataclass(frozen=True)
class Difference:
    value: float
    low: float
    high: float

    @property
    def within_noise(self) -> bool:
        return self.low <= 0 <= self.high


def paired_difference(
    first: pd.DataFrame, second: pd.DataFrame, metric: str, twins: Mapping[str, int]
) -> Difference:
    """First minus second, with a 95% interval from resampling the same documents for both.

    ``twins`` gives the group of each document that has duplicates.
    """
    both = pd.concat([first, second])
    units, _ = pd.factorize(
        np.array([f"{twins[id]}" if id in twins else f":{id}" for id in both.id])
    )
    figures, split = (Figures(first), Figures(second)), len(first)
    differences = [
        figures[0](weights[:split])[metric] - figures[1](weights[split:])[metric]
        for weights in bootstrap_weights(both.label.to_numpy(), units, seed=0)
    ]
    low, high = np.quantile(differences, [0.025, 0.975])
    return Difference(figures[0]()[metric] - figures[1]()[metric], float(low), float(high))
