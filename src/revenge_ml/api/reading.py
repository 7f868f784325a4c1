"""Any file, folder or archive as a DataFrame."""

import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd

from revenge_ml import corpus
from revenge_ml.api.calls import public, wrong_type
from revenge_ml.api.options import reading_options
from revenge_ml.api.quoted import QUOTED_AT, quoted_cell
from revenge_ml.api.tables import cells_of
from revenge_ml.corpus import Document, Draft, InputTexts, quoting
from revenge_ml.formats.tables.columns import plain_name
from revenge_ml.settings import ScanReadOptions

_ALWAYS = ("id", "text", "status")
# Not "007" or "+49", and no more digits than a float holds whole.
_NUMBER = re.compile(r"-?(0|[1-9]\d{0,14})(\.\d+)?(e-\d+)?")


@public
def read(path: str | PathLike[str], **options: Any) -> pd.DataFrame:
    """Return a row for each text in a file, a folder or an archive, in any format that we read.

    Parameters
    ----------
    path : what a command takes as its input
    **options : the reading flags of ``revenge-ml scan``, such as ``text_column="body"``, ``sheet``,
        ``speaker`` or ``merge_authors=True``. With ``label_column`` or ``positive_label``, the
        column ``label`` holds 1 and 0.

    Returns
    -------
    A DataFrame with ``id``, ``text`` and ``status``; then ``reason``, ``author`` and ``date`` if
    any row has one; then the file's other columns. The text is as the file has it, since each
    later step cleans it as its command does. No row is dropped: ``status`` is what ``scan`` says.
    Where the format marks quotations that the text does not show, ``quoted_at`` has their places.

    Examples
    --------
    >>> from importlib.resources import files
    >>> posts = read(files("revenge_ml") / "corpus" / "sample" / "vengeful.jsonl")
    >>> list(posts), len(posts)
    (['id', 'text', 'status', 'origin'], 48)
    """
    if not isinstance(path, str | PathLike):
        raise wrong_type("path", path, "Give the path of a file or a folder.")
    settings = reading_options(ScanReadOptions, options)
    source = corpus.read_subjects(Path(path).expanduser(), settings)
    if not isinstance(source, InputTexts):  # the characters of a screenplay
        return _table([_row(document, document.text) for document in source])
    has_labels = bool(settings.label_column or settings.positive_label)
    reading = corpus.read(
        source.path, source.options, labels="optional" if has_labels else "ignore"
    )
    with _silent_on_quotations():
        table = _table([_row_of_draft(draft, settings.min_words) for draft in reading.drafts()])
    return pd.concat([table, _other_columns(reading, table)], axis="columns")


@contextmanager
def _silent_on_quotations() -> Iterator[None]:
    """Nothing is left out of these texts yet. The step that scores them says what it does."""
    logger, refuse = logging.getLogger(quoting.__name__), lambda record: False
    logger.addFilter(refuse)
    try:
        yield
    finally:
        logger.removeFilter(refuse)


def _table(rows: list[dict[str, object]]) -> pd.DataFrame:
    texts = [row.pop("text") for row in rows]
    table = pd.DataFrame(rows)
    try:
        table.insert(1, "text", texts)
    except UnicodeEncodeError:  # pandas' own strings refuse the half that is left of a cut emoji
        table.insert(1, "text", pd.Series(texts, dtype=object))
    if "label" in table and table["label"].hasnans:
        table["label"] = table["label"].astype("Int64")
    return table[[name for name in table if name in _ALWAYS or table[name].notna().any()]]


def _row(document: Document, text: str) -> dict[str, object]:
    document = corpus.recheck_short(document)
    reason = document.reason or None
    return {"id": document.id, "text": text, "status": document.status, "reason": reason}


def _row_of_draft(draft: Draft, min_words: int) -> dict[str, object]:
    document = draft.finish(min_words)
    is_given = draft.status == "ok" and document.status != "too_long"
    return _row(document, draft.raw_text if is_given else "") | {
        "author": draft.author,
        "date": draft.first.date.strip() or None,
        "label": draft.label,
        QUOTED_AT: quoted_cell(draft) if is_given else None,
    }


def _other_columns(reading: InputTexts, ours: pd.DataFrame) -> pd.DataFrame:
    """Return the input's columns, but for those that ours repeat. A name in use gets ``input_``."""
    roles = {(role, name) for file in reading.files for role, name in file.columns.items()}
    roles |= {
        ("text", name) for role, names in roles if role == "text" for name in names.split(" + ")
    }
    kept = corpus.kept_columns(reading.path, reading.options, "all")
    cells, columns = pd.DataFrame([cells for _, cells in kept], columns=kept.names), {}
    keys = {plain_name(name): name for name in ours}
    for name in kept.names:
        key = plain_name(name)
        if ("text", name) in roles or (key in keys and (key, name) in roles):
            continue
        if key in keys and cells_of(ours[keys[key]]) == list(cells[name]):
            continue
        new_name = f"input_{name}" if key in keys else name
        while new_name in columns:
            new_name = f"input_{new_name}"
        columns[new_name] = _typed(cells[name])
    return pd.DataFrame(columns, cells.index)


def _typed(cells: "pd.Series[str]") -> "pd.Series[Any]":
    """Return the cells as numbers if that loses nothing, and else as strings. A blank is missing.

    >>> _typed(pd.Series(["7", "12"])).tolist(), _typed(pd.Series(["007", "12"])).tolist()
    ([7, 12], ['007', '12'])
    """
    cells = cells.mask(cells == "")
    distinct = cells.dropna().unique()
    if not all(map(_NUMBER.fullmatch, distinct)):
        return cells
    has_fractions = not all(cell.lstrip("-").isdecimal() for cell in distinct)
    numbers = cells.astype(object).map(float if has_fractions else int, na_action="ignore")
    return numbers if numbers.nunique() == len(distinct) else cells
