"""How well each feature set finds revenge among Reddit stories, and what ``best`` rests on.

Draw 0 was used to design ``best``. The other draws and the whole table only confirm it.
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
from sklearn.metrics import precision_recall_curve

from revenge_ml.cli.config import compose_settings
from revenge_ml.evaluation import Predictions
from revenge_ml.evaluation.metrics import summarise
from revenge_ml.report.card import with_interval
from revenge_ml.training.folds import Fold, outer_folds
from revenge_ml.training.study import Study, load_study
from revenge_ml.training.validation import fit_folds, predictions

DRAWS = ["draw0", "draw1", "draw2"]
BEST = ["features=best"]
# Fixed values keep the noise of tuning out of small differences, and take a fifth of the time.
FIXED = [*BEST, "tune=none", "tune.folds=2", "model.C=100"]
FORUM_MARKERS = re.compile(
    r"(?i)/?\br/\w+|\btl\W{0,2}dr\b|\b(?:pett(?:y|iness|ier|iest)|pro|tifu|tft[a-z]*|tfr|tfys"
    r"|talesfrom\w+|offmychest|(?:sub)?reddit\w*|subs?|karma|(?:up|down)vot\w+|throwaway|edit"
    r"|update|x-?post\w*|lurk\w+|op)\b"
)

Job = tuple[str, str, list[str]]
"""A row's label, its data, and its overrides."""


def jobs(table: str, encoder: str | None) -> Iterator[Job]:
    every = [*DRAWS, "whole"]
    if table == "features":
        for name in ("best", "tfidf", "both", "paper", "ddr", "counts", "length"):
            yield from ((name, data, [f"features={name}"]) for data in every)
    elif table == "encoder":
        yield from (
            ("with encoder", data, [*BEST, f"features.encoder={encoder}"]) for data in every
        )
    elif table == "ablation":
        yield from (("best", data, FIXED) for data in DRAWS)
        for part in ("terms", "stages", "arc", "ending", "themes"):
            yield from ((f"no {part}", data, [*FIXED, f"features.omit=[{part}]"]) for data in DRAWS)
    else:
        for name in ("best", "tfidf"):
            fixed = [f"features={name}", *FIXED[1:]]
            for form in ("", " masked", " unseen"):
                yield from ((name + form, data + form, fixed) for data in every)


def write_tables(data_dir: Path, folder: Path) -> None:
    posts = pd.read_parquet(data_dir / "reddit.parquet")
    masked = posts.assign(text=[FORUM_MARKERS.sub(" ", text) for text in posts.text])
    for name in (*DRAWS, "whole"):
        draw = data_dir / "needle" / f"{name}.csv"
        chosen = posts.id.isin(posts.id if name == "whole" else pd.read_csv(draw, dtype=str).id)
        for form, table in (("", posts), (" masked", masked), (" unseen", posts)):
            table[chosen].to_parquet(folder / f"{name}{form}.parquet")


def unseen_forums(study: Study, path: Path, folds: list[Fold]) -> list[Fold]:
    """Each fold tests a tenth of the positives and one whole forum of controls."""
    forum = pd.read_parquet(path).set_index("id").subreddit[[one.id for one in study.documents]]
    forums, rows = sorted(set(forum[study.labels == 0])), np.arange(len(forum))
    tests = [
        np.union1d(test[study.labels[test] == 1], rows[forum == name])
        for (_, test), name in zip(folds, forums, strict=True)
    ]
    return [(rows[~np.isin(study.groups, study.groups[test])], test) for test in tests]


def measure(path: Path, overrides: list[str]) -> dict[str, float]:
    """The figures that a run with these overrides reports, without its final model."""
    given = ["dataset=custom", f"dataset.path='{path}'", "keyword=drop", "workers=1", *overrides]
    study = load_study(settings := compose_settings(given))
    folds = outer_folds(study.labels, study.groups, settings.cv, settings.seed)
    if "unseen" in path.name:
        folds = unseen_forums(study, path, folds)
    ids = [document.id for document in study.documents]
    rows = predictions(ids, study.labels, folds, fit_folds(study, study.labels, folds))
    precision, recall, _ = precision_recall_curve(rows.label, rows.score)
    metrics = summarise(Predictions(rows, study.groups[rows.index]), settings.seed)
    print(path.stem, *overrides, f"AP {metrics['average_precision']:.3f}", file=sys.stderr)
    return metrics | {"at_67": float(precision[recall >= 0.67][-1])}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data_dir", type=Path, help="holds reddit.parquet and needle/")
    parser.add_argument("table", choices=["features", "encoder", "ablation", "robustness"])
    parser.add_argument("--encoder", help="a folder or hub name, for the encoder table")
    parser.add_argument("--workers", type=int, default=2)
    options = parser.parse_args()
    listed = list(jobs(options.table, options.encoder))
    with TemporaryDirectory() as name:
        write_tables(options.data_dir, Path(name))
        measured = Parallel(options.workers, batch_size=1)(
            delayed(measure)(Path(name) / f"{data}.parquet", given) for _, data, given in listed
        )
    table: dict[str, list[dict[str, float]]] = {}
    for (label, _, _), metrics in zip(listed, measured, strict=True):
        table.setdefault(label, []).append(metrics)
    rows = []
    for label, (*found,) in table.items():
        means = pd.DataFrame(found[: len(DRAWS)]).mean()
        cells = [with_interval(metrics, "average_precision") for metrics in found]
        whole = [f"{one[name]:.3f}" for one in found[3:] for name in ("average_precision", "auc")]
        summary = [f"{means.average_precision:.3f}", f"{means.at_67:.1%}"]
        rows.append([label, *cells[:3], *summary, *cells[3:], *whole])
    show(["AP", *DRAWS, "mean", "precision at 67% recall", "whole", "AP", "AUC"], rows)


if __name__ == "__main__":
    main()
