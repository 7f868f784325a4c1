"""How the fast reader's accuracy grows with the number of labelled passages.

The figures are on the development parts. The last reader is ``fast``, which saw each passage two to
four times and not once, so its gain is not due to labels alone. More labels still help on the
minimal pairs, and hardly on real passages.

Run it from the top of the clone, with that folder on PYTHONPATH.
"""

import argparse
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from measuring import show
from validity import PAIRS, SETS, auc

from revenge_ml.scanning import NEWEST, TaughtEncoder, load_taught_encoder
from revenge_ml.vectors import READER_BASES, model_files
from teaching import building, labelled
from teaching.lessons import LESSONS

SIZES = (500, 2000, 8000)
MEASURES = ("people's labels, mean AUC", "held-out passages, AUC of score", "minimal pairs, AUC")


def measured(encoder: TaughtEncoder, data: Path, passages: pd.DataFrame) -> list[float]:
    """Return the ``MEASURES``, on the explore halves: 100 texts of each class of each set."""

    def log_odds(texts: pd.Series) -> pd.DataFrame:
        readings = building.read(encoder, [[text] for text in texts], workers=1)
        return pd.DataFrame([odds[0] for odds, _ in readings], texts.index, labelled.NAMES)

    aucs = []
    for file, (name, _) in SETS.items():
        table = pd.read_parquet(data / "judged" / f"{file}.parquet").query("part == 'explore'")
        table = table.sample(frac=1, random_state=0).groupby("label").head(100)
        aucs.append(auc(table.label, log_odds(table.text)[name]))
    pairs = pd.read_csv(PAIRS).query("part == 'explore'")
    odds = log_odds(pairs.text)
    return [
        float(np.mean(aucs)),
        building.held_out_aucs(encoder, passages, workers=1)["held_out_auc_score"],
        auc(pairs.label, pd.Series([odds.at[row, name] for row, name in pairs.score.items()])),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data_dir", type=Path, help="holds judged/ and teaching_pool.parquet")
    parser.add_argument("plot", type=Path)
    options = parser.parse_args()
    passages = labelled.passages(labelled.read_pool(options.data_dir / "teaching_pool.parquet"))
    shown = passages[~passages.held_out.astype(bool)].sample(frac=1, random_state=0)
    base, found = model_files(READER_BASES["fast"], None), {}
    lesson = LESSONS["fast"]._replace(steady=[], closing=[["drawn"]])
    for size in SIZES:
        with TemporaryDirectory() as folder:
            drawn = shown.head(size).assign(source="drawn")
            taught = building.taught_encoder(base, lesson, drawn, Path(folder, "checkpoint"))
        found[size] = measured(TaughtEncoder("", base, taught.arrays), options.data_dir, passages)
    found[len(shown)] = measured(load_taught_encoder(NEWEST["fast"]), options.data_dir, passages)
    rows = [[f"{size:,}", *(f"{value:.3f}" for value in row)] for size, row in found.items()]
    show(["passages", *MEASURES], rows)
    figure = Figure((6.4, 3.4), layout="constrained")
    axes = figure.subplots()
    axes.plot(list(found), list(found.values()), marker="o", label=MEASURES)
    axes.set(xscale="log", xlabel="labelled passages", ylabel="AUC")
    axes.set_xticks(list(found), [f"{size:,}" for size in found])
    axes.minorticks_off()
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(frameon=False)
    figure.savefig(options.plot, dpi=110)


if __name__ == "__main__":
    main()
