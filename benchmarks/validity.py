"""Whether each score of ``scan`` measures what it is named for. See docs/validity.md.

The taught readers' settings were chosen on the development parts and on held-out posts of the pool.
They use no cues, since those changed no AUC there by more than 0.01. The constants of
``statements`` and the entailment judge's hypotheses were chosen on the development parts and on
needle draw 0.
"""

import argparse
import logging
from collections.abc import Iterable
from pathlib import Path
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd
from measuring import show
from sklearn.metrics import roc_auc_score

from revenge_ml import scan, score_themes
from revenge_ml.corpus import documents_from
from revenge_ml.evaluation import Predictions
from revenge_ml.evaluation.metrics import summarise
from revenge_ml.features import Resources, build_features, tag_documents
from revenge_ml.lexicons import load_lexicons
from revenge_ml.redaction.identity_terms import GROUPS, Swapper
from revenge_ml.report.card import with_interval
from revenge_ml.scanning import SHIPPED
from revenge_ml.settings import FeatureSettings
from revenge_ml.tagging import Tagger
from revenge_ml.vectors import load_encoder, named_vectors

# Each labelled set, its construct, and how the names of the paper's matching lists begin.
SETS = {
    "revenge_themes": ("revenge", ("revenge",)),
    "loneliness_situations": ("loneliness", ("lonely",)),
    "humiliation_situations": ("humiliation", ("humiliate",)),
    "humiliation_events": ("humiliation", ("humiliate",)),
    "injustice_events": ("injustice", ("unjust", "unfair", "immoral")),
}
DISTRESS = ["confession", "depression", "offmychest", "relationships"]
CONTRASTS = Path(__file__).with_name("contrasts.csv")
PAIRS = Path(__file__).with_name("minimal_pairs.csv")
# The taught readers replace common names before they read. These reach them as they are.
RARER_NAMES = ("Percival", "Abdelrahman", "Demarcus", "Ignacio", "Menachem", "Venkatesh")


def figure(labels: pd.Series, scores: pd.Series, name: str = "auc") -> str:
    """With its 95% interval. A text that has no score counts as the lowest."""
    rows = pd.DataFrame({"label": np.array(labels, int), "score": np.nan_to_num(scores, nan=-9)})
    pooled = Predictions(rows.assign(predicted=0), np.arange(len(rows)))
    return with_interval(summarise(pooled, seed=0), name, digits=3)


def auc(labels: pd.Series, scores: pd.Series) -> float:
    return float(roc_auc_score(labels, np.nan_to_num(scores, nan=-9)))


class Reading(NamedTuple):
    """How ``scan`` is run. ``sample`` limits each class of the long texts, for a slow reader."""

    reader: str
    judge: int | Literal["all"]
    sample: int | None

    def scores(self, texts: Iterable[str], **options: Any) -> pd.DataFrame:
        return scan(texts, reader=self.reader, judge=self.judge, **options)

    def some(self, posts: pd.DataFrame) -> pd.DataFrame:
        shuffled = posts.sample(frac=1, random_state=0)
        return shuffled.groupby("label").head(self.sample) if self.sample else posts


def baselines(texts: pd.Series, lists: tuple[str, ...], statements: list[str]) -> pd.DataFrame:
    """The paper's matching scores, the share of words in its lists, and nearness to statements."""
    table = score_themes(texts).filter(regex=f"^({'|'.join(lists)})")
    chosen = [one for one in load_lexicons() if one.name.startswith(lists)]
    counts = build_features(
        FeatureSettings(name="counts"), Resources(named_vectors("glove"), chosen)
    )
    batch, encoder = tag_documents(documents_from(texts, 1), Tagger()), load_encoder(None)
    centre = np.mean([encoder.passage(one) for one in statements], axis=0)
    vectors = (one.astype(float).mean(axis=0) for one in encoder.encode(list(texts), 2, True))
    near = [one @ centre / np.linalg.norm(one) for one in vectors]
    return table.assign(counts=counts.encode(batch).sum(axis=1), statements=near)


def confirm_half(data: Path, file: str) -> pd.DataFrame:
    return pd.read_parquet(data / "judged" / f"{file}.parquet").query("part == 'confirm'")


def show_with_means(header: list[str], rows: list[list[str]]) -> None:
    columns = list(zip(*rows, strict=True))[2:]
    means = [f"{np.mean([float(cell.split()[0]) for cell in cells]):.3f}" for cells in columns]
    show(["set", "texts", *header], [*rows, ["mean", "", *means]])


def people(data: Path, reading: Reading) -> None:
    rows = []
    for file, (name, _) in SETS.items():
        table = confirm_half(data, file)
        if reading.judge:
            table = table.sample(500, random_state=0)
        scores = reading.scores(table.text, constructs=name)[name]
        rows.append([file, f"{len(table):,}", figure(table.label, scores)])
    show_with_means(["AUC"], rows)


def others(data: Path, reading: Reading) -> None:
    """Other methods on the sets of ``people``."""
    statements = pd.read_csv(data / "judged" / "baseline_statements.tsv", sep="\t")
    rows = []
    for file, (name, lists) in SETS.items():
        table, said = confirm_half(data, file), statements.statement[statements.construct == name]
        found = baselines(table.text, lists, list(said))
        paper = max(found.columns[:-2], key=lambda column: auc(table.label, found[column]))
        cells = (figure(table.label, found[column]) for column in (paper, "counts", "statements"))
        rows.append([file, f"{len(table):,}", *cells])
    show_with_means(["paper, best column", "counts", "CCR"], rows)


def show_levels(labels: pd.Series, scores: pd.Series) -> None:
    rows = [
        [f"{level}", *(f"{(scores[labels == label] >= level).mean():.1%}" for label in (1, 0))]
        for level in (0.25, 0.5, 0.75, 0.9)
    ]
    show(["score from", "revenge stories", "other stories"], rows)


def later(data: Path, reading: Reading) -> None:
    posts = reading.some(pd.read_parquet(data / "reddit_later.parquet"))
    scores = reading.scores(posts.text, constructs="score", keyword="drop").score
    figures = [figure(posts.label, scores, name) for name in ("auc", "average_precision")]
    show(["posts", "AUC", "AP"], [[f"{len(posts):,}", *figures]])
    show_levels(posts.label, scores)


def outside_the_pool(data: Path) -> pd.DataFrame:
    posts = pd.read_parquet(data / "reddit.parquet")
    return posts[~posts.id.isin(pd.read_parquet(data / "teaching_pool.parquet").id)]


def stories(data: Path, reading: Reading) -> None:
    posts = outside_the_pool(data)
    table = reading.scores(posts.text, keyword="drop")
    distress = posts.subreddit[table.score.nlargest(300).index].isin(DISTRESS).mean()
    figures = [figure(posts.label, table.score, name) for name in ("auc", "average_precision")]
    row = [f"{len(posts):,}", *figures, f"{distress:.1%}"]
    show(["posts", "AUC", "AP", "distress in the top 300"], [row])
    show_levels(posts.label, table.score)
    print("Share from 0.5:", (table.score >= 0.5).groupby(posts.subreddit).mean().round(3))
    related = table[[*SHIPPED, "words"]].corr("spearman").round(2).astype(str)
    show(["Spearman", *related], [[name, *related[name]] for name in SHIPPED])


def needles(data: Path, reading: Reading) -> None:
    posts, rows = outside_the_pool(data), []
    for draw in sorted((data / "needle").glob("draw*.csv"))[: 1 if reading.judge else None]:
        drawn = posts[posts.id.isin(pd.read_csv(draw, dtype=str).id)]
        scores = reading.scores(drawn.text, constructs="score", keyword="drop").score
        rows.append(
            [draw.stem, f"{len(drawn):,}", figure(drawn.label, scores, "average_precision")]
        )
    show_with_means(["AP"], rows)


def contrasts(data: Path, reading: Reading) -> None:
    table = pd.read_csv(CONTRASTS).query("part == 'confirm'")
    scores = reading.scores(table.text, constructs="intent")
    own, intended = table.kind.isin(["told", "intended"]), table.kind == "intended"
    rows = [
        ["score: own revenge against the rest", figure(own, scores.score)],
        ["intent: intended against the rest", figure(intended, scores.intent)],
    ]
    show(["", "AUC"], rows)
    rows = [
        [kind, str(len(found)), f"{found.median():.2f}", str((found >= 0.5).sum())]
        for kind, found in scores.score.groupby(table.kind)
    ]
    show(["kind", "texts", "median score", "0.5 or more"], rows)


def pairs(data: Path, reading: Reading) -> None:
    table = pd.read_csv(PAIRS).query("part == 'confirm'")
    scores = reading.scores(table.text).fillna(0)
    high = pd.Series(
        [scores.at[row, name] >= 0.5 for row, name in table.score.items()], table.index
    )
    right = high == table.label.astype(bool)
    groups = [
        ("all", right),
        *(group for by in ("label", "score", "kind") for group in right.groupby(table[by])),
    ]
    rows = [[str(name), str(len(found)), f"{found.mean():.1%}"] for name, found in groups]
    show(["", "texts", "on the right side of 0.5"], rows)


def swaps(data: Path, reading: Reading) -> None:
    openings = outside_the_pool(data).text.sample(frac=1, random_state=0).str[:600]
    versions = {}
    for axis, groups in GROUPS.items():
        swapper = Swapper(axis)
        texts = [text for text in openings if swapper.pattern.search(text)][:60]
        versions[axis] = {group: [swapper.swap(text, group) for text in texts] for group in groups}
    names = Swapper("names").pattern
    named = [text for text in openings if names.search(text)][:60]
    versions["other names"] = {
        name: [names.sub(name, text) for text in named] for name in RARER_NAMES
    }
    rows = []
    for axis, told in versions.items():
        scores = pd.DataFrame({group: reading.scores(texts).score for group, texts in told.items()})
        shifts, means = scores.max(axis=1) - scores.min(axis=1), scores.mean().round(3).to_dict()
        rows.append(
            [axis, str(len(scores)), f"{shifts.mean():.3f}", f"{shifts.max():.3f}", str(means)]
        )
    show(["terms", "texts", "mean shift", "largest shift", "mean score"], rows)


def main() -> None:
    every = (people, others, later, stories, needles, contrasts, pairs, swaps)
    tables = {table.__name__: table for table in every}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data_dir", type=Path, help="holds judged/, needle/ and the Reddit posts")
    parser.add_argument("tables", nargs="+", choices=tables)
    parser.add_argument("--reader", default="fast")
    parser.add_argument("--judge", default=0, metavar="N|all")
    parser.add_argument("--sample", type=int, help="for later: at most so many posts of a class")
    options = parser.parse_args()
    logging.basicConfig(level=logging.WARNING)
    for name in options.tables:
        tables[name](options.data_dir, Reading(options.reader, options.judge, options.sample))


if __name__ == "__main__":
    main()
