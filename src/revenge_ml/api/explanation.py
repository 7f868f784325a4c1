"""Why texts in memory scored as they did, as ``revenge-ml explain`` shows for a file."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from revenge_ml import report
from revenge_ml.api.calls import public, wrong_type
from revenge_ml.api.display import Showable, Summary
from revenge_ml.api.models import Model, scorer_of
from revenge_ml.api.options import Keyword, checked_workers, reading_options, scan_options
from revenge_ml.api.tables import as_input, texts_table
from revenge_ml.cli.options import CHAMPION
from revenge_ml.errors import UserError
from revenge_ml.model import Explanation, title_of
from revenge_ml.output import write_text
from revenge_ml.report import Shown
from revenge_ml.scanning import Scanned, to_scores
from revenge_ml.settings import Flags, Quotes, ReadOptions, worker_count

_LISTED, _QUOTED_CHARACTERS = 5, 500


@dataclass(frozen=True, repr=False, eq=False)
class Explanations(Showable):
    """What ``explain`` returns. Each table has your ids and index.

    Attributes
    ----------
    scores : every text's ``score``, ``flagged`` and ``status``, in your order
    passages : the passages of the highest texts, the strongest first. For a trained model,
        ``fall`` is how far the log-odds fall without one. Otherwise each has a ``score``.
    parts : for a trained model, the ``push`` of each theme or term, which add up to the log-odds
    html : the page of ``revenge-ml explain``, which holds the full texts
    """

    scores: pd.DataFrame
    passages: pd.DataFrame
    parts: pd.DataFrame
    html: str
    _title: str
    _strongest: list[list[str]]

    def save(self, path: str | Path) -> Path:
        """Return the path, after writing the page there. It holds the full texts."""
        if not isinstance(path, str | Path):
            raise wrong_type("path", path, "Give the path of the page to write.")
        return write_text(Path(path).expanduser(), self.html)

    def _summary(self) -> Summary:
        highest = Shown("The highest", ["id", "score", "strongest passage"], self._strongest)
        note = "A score describes a text, not a person. A saved notebook holds the texts shown."
        return Summary(self._title, [highest] * bool(self._strongest), [note], page=self.html)


@public
def explain(
    texts: Iterable[str],
    model: str | Path | Model = CHAMPION,
    *,
    top: int = 20,
    reader: str | None = None,
    keyword: Keyword = "keep",
    encoder: str | Path | None = None,
    min_words: int | None = None,
    quotes: Quotes | None = None,
    repair: bool | None = None,
    workers: int | None = None,
) -> Explanations:
    """Return each text's score, and for the highest the passages and themes that it rests on.

    Nothing is logged or saved. Each row is one text: to explain whole authors, give the result of
    ``read(path, merge_authors=True)``.

    Parameters
    ----------
    texts : a list or a Series of texts, or a DataFrame with the column ``text``, as from ``read``
    model : as for ``evaluate``; by default the promoted model
    top : how many of the highest texts to explain
    reader, keyword, encoder : as for ``scan``, if the model is "scan" or a construct
    min_words, quotes, repair : reading options; by default those that suit the model
    workers : cores to use; by default all, up to 8

    Returns
    -------
    A result with the tables ``scores``, ``passages`` and ``parts``. A notebook shows its page, and
    ``save(path)`` writes that page.

    Examples
    --------
    >>> texts = ["The soup needs salt.", "She lied about me, and I will make her pay."]
    >>> explain(texts, model="scan", top=1).passages[["id", "text"]].values.tolist()
    [[1, 'She lied about me, and I will make her pay.']]
    """
    if top < 1:
        raise UserError("top must be 1 or more.")
    given = reading_options(
        ReadOptions,
        {"min_words": min_words, "quotes": quotes, "repair": repair, "merge_authors": False},
    )
    table, cores = texts_table(texts), worker_count(checked_workers(workers))
    scorer = scorer_of(model, scan_options(reader, keyword, encoder))
    with as_input(table.set_axis(table.index.set_names([None] * table.index.nlevels))) as data:
        scorer.warn_if_sample()
        reading = data.texts(scorer.read_options(given))
        page = scorer.explain(reading, top, cores)
        scored = list(scorer.score(reading, workers=cores))
    threshold = scorer.threshold(Flags())
    scores = table[["id"]].assign(
        score=[score for _, score in scored],
        flagged=[int(score >= threshold) for _, score in scored],
        status=[document.status for document, _ in scored],
    )
    rows = {document.id: row for row, (document, _) in enumerate(scored)}
    passages, parts, strongest = [], [], []
    for shown in page.highest:
        row, own = rows[shown.document.id], list(_passages(shown))
        passages += [(row, passage) for passage in own]
        parts += [(row, part) for part in _parts(shown)]
        quoted = " ".join(report.without_markup(str(own[0]["text"])).split()) if own else ""
        quoted = quoted[:_QUOTED_CHARACTERS] + "…" * (len(quoted) > _QUOTED_CHARACTERS)
        strongest.append([shown.document.id, f"{scored[row][1]:.2f}", quoted])
    return Explanations(
        scores,
        _of_rows(table, passages, ["text", "fall" if scorer.training else "score"]),
        _of_rows(table, parts, ["part", "push", "words"]),
        page.html,
        f"{page.explained:,} of {page.documents:,} texts explained, by {scorer.name}",
        strongest[:_LISTED],
    )


def _passages(shown: Explanation | Scanned) -> Iterator[dict[str, object]]:
    if isinstance(shown, Explanation):
        for passage in shown.passages:
            yield {"text": passage.text, "fall": passage.fall}
        return
    scores = to_scores(shown.of_passages[:, 0])
    for at in (-scores).argsort(kind="stable"):
        yield {"text": shown.document.text[slice(*shown.spans[at])], "score": scores[at]}


def _parts(shown: Explanation | Scanned) -> Iterator[dict[str, object]]:
    if isinstance(shown, Explanation):
        yield {"part": "a typical control", "push": shown.start, "words": ""}
        for part in shown.parts:
            yield {
                "part": title_of(part.name) if part.kind == "theme" else part.name,
                "push": part.push,
                "words": ", ".join(part.words),
            }


def _of_rows(
    table: pd.DataFrame, found: list[tuple[int, dict[str, object]]], columns: list[str]
) -> pd.DataFrame:
    """Return the records as a table, each with the id and the index of the row that it is of."""
    ids = table["id"].iloc[[row for row, _ in found]]
    result = pd.DataFrame([record for _, record in found], ids.index, columns)
    return result.assign(id=ids.array)[["id", *columns]]
