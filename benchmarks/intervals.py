"""How often each 95% interval holds the truth, on simulated scores whose truth is known."""

import numpy as np
import pandas as pd
from joblib import Parallel, delayed
from measuring import show

from revenge_ml.evaluation import Predictions, paired_difference
from revenge_ml.evaluation.metrics import RATES, Figures, summarise
from revenge_ml.evaluation.statistics import compare_groups

ROUNDS, SHOWN = 400, [*RATES, "false_positive_rate"]
# Distinct positives and controls, the distance between them, and the copies of each.
CASES = {
    "83 against 83": (83, 83, 1.5, [1], [1]),
    "83 against 1,000": (83, 1000, 2.0, [1], [1]),
    "11 against 500": (11, 500, 2.0, [1], [1]),
    "17 against 17, far apart": (17, 17, 2.5, [1], [1]),
    "each positive five times": (30, 300, 1.5, [5], [1]),
    "a fifth of the positives ten times": (60, 300, 1.5, [10, 1, 1, 1, 1], [1]),
    "a tenth of the controls twenty times": (60, 200, 1.5, [1], [20, *[1] * 9]),
    "three repeats": (60, 200, 1.5, [3], [3]),
}


def drawn(case: tuple, seed: int, scale: int = 1) -> list[Predictions]:
    """Two models that are equally good, and err partly alike."""
    positives, controls, distance, *copies = case
    sizes, draw = (positives * scale, controls * scale), np.random.default_rng(seed)
    labels = np.repeat([1, 0], sizes)
    units = np.repeat(range(len(labels)), np.concatenate(list(map(np.resize, copies, sizes))))
    common, *own = draw.normal(size=(3, len(labels)))
    scores = [distance * labels + 0.8 * common + 0.6 * noise for noise in own]
    tables = ({"label": labels, "score": one, "predicted": 1 * (one > 1.3)} for one in scores)
    return [Predictions(pd.DataFrame(table).iloc[units], units) for table in tables]


def held(case: tuple, truth: dict[str, float], seed: int) -> list[bool]:
    first, second = drawn(case, seed)
    found = summarise(first, seed)
    d = compare_groups(
        first.rows[["score"]].to_numpy(), first.rows.label.to_numpy(), first.groups
    ).iloc[0]
    return [
        *(found[f"{name}_low"] <= truth[name] <= found[f"{name}_high"] for name in SHOWN),
        paired_difference(first, second, "f1_macro").within_noise,
        d.d_low <= case[2] <= d.d_high,
    ]


def main() -> None:
    rows = []
    for title, case in CASES.items():
        truth = Figures(drawn(case, 0, scale=2000)[0].rows)()
        results = Parallel(2)(delayed(held)(case, truth, seed) for seed in range(1, ROUNDS + 1))
        rows.append([title, *(f"{share:.2f}" for share in np.mean(results, axis=0))])
    show(["", *SHOWN, "paired F1-macro", "Cohen's d"], rows)


if __name__ == "__main__":
    main()
