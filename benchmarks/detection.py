"""How well each feature set finds revenge among Reddit stories, and what ``sense`` rests on.

Draw 0 was used to design ``best`` and ``sense``. The other data only confirm them.

``sense`` does without these, because none raised average precision on draw 0: learning from single
passages, whitening the vectors or removing their first axes, triples of words, and model-written
counter-examples in the training set.
"""

import argparse
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from joblib import Parallel, delayed
from measuring import show
from sklearn.metrics import average_precision_score

from revenge_ml.cli.config import compose_settings
from revenge_ml.evaluation import Predictions
from revenge_ml.evaluation.metrics import summarise
from revenge_ml.report.card import with_interval
from revenge_ml.training.study import Study, load_study
from revenge_ml.training.validation import fit_folds, predictions

DRAWS = ["draw0", "draw1", "draw2"]
# Fixed values keep the noise of tuning out of small differences, and take a fifth of the time.
FIXED = {
    name: [f"features={name}", "tune=none", "tune.folds=2", f"model.C={c}"]
    for name, c in (("sense", 30), ("best", 100), ("tfidf", 100))
}
FORUM_MARKERS = re.compile(
    r"(?i)/?\br/\w+|\btl\W{0,2}dr\b|\b(?:pett(?:y|iness|ier|iest)|pro|tifu|tft[a-z]*|tfr|tfys"
    r"|talesfrom\w+|offmychest|(?:sub)?reddit\w*|subs?|karma|(?:up|down)vot\w+|throwaway|edit"
    r"|update|x-?post\w*|lurk\w+|op)\b"
)

Job = tuple[str, str, list[str]]
"""A row's label, its data, and its overrides."""


def jobs(table: str, names: list[str] | None, encoder: str | None) -> Iterator[Job]:
    if table == "features":
        for name in names or [*FIXED, "dimensions", "both", "paper", "ddr", "counts", "length"]:
            given = [f"features={name}", *([f"features.encoder={encoder}"] if encoder else [])]
            yield from ((name, data, given) for data in DRAWS)
    elif table == "ablation":
        for part in ("", "terms", "stages", "dimensions", "meaning"):
            given = [*FIXED["sense"], f"features.omit=[{part}]"]
            yield from ((f"no {part}" if part else "sense", data, given) for data in DRAWS)
    else:
        for name in names or FIXED:
            form, cv = (
                (" masked", []) if table == "masked" else ("", ["cv=groups", "cv.column=subreddit"])
            )
            yield from ((f"{name} {table}", data + form, [*FIXED[name], *cv]) for data in DRAWS)


def write_tables(data_dir: Path, folder: Path) -> None:
    posts = pd.read_parquet(data_dir / "reddit.parquet")
    masked = posts.assign(text=[FORUM_MARKERS.sub(" ", text) for text in posts.text])
    for name in DRAWS:
        chosen = posts.id.isin(pd.read_csv(data_dir / "needle" / f"{name}.csv", dtype=str).id)
        for form, table in (("", posts), (" masked", masked)):
            table[chosen].to_parquet(folder / f"{name}{form}.parquet")


def study_of(path: Path, overrides: list[str]) -> Study:
    given = ["dataset=custom", f"dataset.path='{path}'", "keyword=drop", *overrides]
    return load_study(compose_settings(given))


def measure(path: Path, overrides: list[str]) -> Predictions:
    """The predictions of a run with these overrides, without its final model."""
    study = study_of(path, ["workers=1", *overrides])
    folds = study.folds(study.labels)
    ids = [document.id for document in study.documents]
    rows = predictions(ids, study.labels, folds, fit_folds(study, study.labels, folds))
    found = average_precision_score(rows.label, rows.score)
    print(path.stem, *overrides, f"AP {found:.3f}", file=sys.stderr)
    return Predictions(rows, study.groups[rows.index])


def over_draws(draws: list[Predictions], ids: pd.Series) -> np.ndarray:
    """Mean AP and precision at 67% recall: as found, and then in each of 1,000 resamples.

    Posts are resampled, with one weight in all the draws that they are in, and for every row of
    the table. So the difference between two rows has a paired interval.
    """
    weights = np.random.default_rng(0).poisson(1, (1001, len(ids)))
    weights[0] = 1
    found = []
    for one in draws:
        rows = one.rows.sort_values("score", ascending=False)
        counts = weights[:, pd.Index(ids).get_indexer(rows.id)]
        hits = counts * rows.label.to_numpy()
        precision = hits.cumsum(axis=1) / counts.cumsum(axis=1).clip(min=1)
        shares = hits / hits.sum(axis=1, keepdims=True)
        at_67 = precision[np.arange(len(hits)), (shares.cumsum(axis=1) >= 0.67).argmax(axis=1)]
        found.append([(precision * shares).sum(axis=1), at_67])
    return np.mean(found, axis=0)


def spread(values: np.ndarray) -> str:
    return "{:.3f} [{:.3f}, {:.3f}]".format(values[0], *np.percentile(values[1:], [2.5, 97.5]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data_dir", type=Path, help="holds reddit.parquet and needle/")
    parser.add_argument("table", choices=["features", "ablation", "masked", "unseen"])
    parser.add_argument("--features", nargs="+", help="only these feature sets")
    parser.add_argument("--encoder", help="a folder or hub name, for the table features")
    parser.add_argument("--workers", type=int, default=2)
    options = parser.parse_args()
    listed = list(jobs(options.table, options.features, options.encoder))
    with TemporaryDirectory() as name:
        write_tables(options.data_dir, Path(name))
        measured = Parallel(options.workers, batch_size=1)(
            delayed(measure)(Path(name) / f"{data}.parquet", given) for _, data, given in listed
        )
    table: dict[str, list[Predictions]] = {}
    for (label, _, _), predicted in zip(listed, measured, strict=True):
        table.setdefault(label, []).append(predicted)
    ids = pd.read_parquet(options.data_dir / "reddit.parquet").id
    means = {label: over_draws(found, ids) for label, found in table.items()}
    first, rows = next(iter(means.values())), []
    for label, found in table.items():
        cells = [with_interval(summarise(one, 0), "average_precision") for one in found]
        behind = first[0] - means[label][0]
        rows.append([label, *cells, *map(spread, (*means[label], behind))])
    show(["AP", *DRAWS, "mean", "precision at 67% recall", "behind the first"], rows)


if __name__ == "__main__":
    main()
