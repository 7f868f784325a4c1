"""Read a table of ``scan`` back, for a methods text."""

import logging
import math
import re
from array import array
from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import chain, takewhile
from pathlib import Path

from revenge_ml.corpus import read
from revenge_ml.errors import UserError
from revenge_ml.report.methods.facts import ScanFacts, ServedJudge
from revenge_ml.report.methods.of_scan import ScanTable
from revenge_ml.scanning import JUDGE_COLUMN, OPTIONAL_COLUMNS, STATEMENTS, is_multilingual
from revenge_ml.scanning.constructs import SHIPPED
from revenge_ml.settings import ReadOptions
from revenge_ml.workflows.scan_notes import ScoreSums, find_scan_note

log = logging.getLogger(__name__)

_AFTER_THE_SCORES = (*OPTIONAL_COLUMNS, "judged", "reader")
_EDITION = re.compile(r"[a-z]+-\d+")
_JUDGE = re.compile(
    r"(?P<model>.+); prompt (?P<prompt>\w+); exam (?P<right>\d+)/(?P<texts>\d+)(.*)"
)


def read_scan(path: Path) -> tuple[ScanTable, ScanFacts | None]:
    """Return what the table says, and the note of its scan if this machine has one."""
    rows = _rows(path)
    first = next(rows)
    header = list(first)
    names = list(
        takewhile(lambda name: name not in _AFTER_THE_SCORES, header[header.index("score") :])
    )
    sums, scores = ScoreSums(names), {name: array("d") for name in names}
    statuses, languages, words = Counter[str](), Counter[str](), array("q")
    authors, readers, judges, judged = set[str](), set[str](), set[str](), 0
    for row in chain([first], rows):
        values = [_number(row.get(name, "")) for name in names]
        sums.add(values)
        statuses[row["status"]] += 1
        if row["status"] == "ok" and math.isfinite(_number(row["words"])):
            for name, value in zip(names, values, strict=True):
                if math.isfinite(value):
                    scores[name].append(value)
            words.append(int(_number(row["words"])))
            languages[row.get("language", "")] += 1
            authors.add(row.get("author", ""))
            readers.add(row.get("reader", ""))
            judges.add(row.get(JUDGE_COLUMN, ""))
            judged += _number(row.get("judged", "")) == 1
    if not scores["score"]:
        raise UserError(f"No text in {path} has a score, so there is nothing to describe.")
    reader = _reader(path, readers)
    # With the reader statements, nothing marks where the scores end and kept columns begin.
    notes = (find_scan_note(sums.key(columns)) for columns in range(len(names), 0, -1))
    if facts := next(filter(None, notes if reader == STATEMENTS else [next(notes)]), None):
        names = [theme.name for theme in facts.scoring.themes]
    else:
        log.warning(
            "This machine has no note of how %s was made, so the text marks what the table does "
            "not say. To have it filled in, run the same scan here again.",
            path,
        )
        names = [
            name for name in names if scores[name] and (reader != STATEMENTS or name in SHIPPED)
        ]
    del languages[""]
    table = ScanTable(
        statuses,
        words,
        {name: scores[name] for name in names},
        len(authors - {""}),
        languages if is_multilingual(reader) else Counter(),
        reader,
        judged,
        next(filter(None, map(_served, judges)), None),
    )
    return table, facts


def _rows(path: Path) -> Iterator[Mapping[str, str]]:
    """Yield the rows of a file or a folder of parts, once the header is known to be scan's."""
    refusal = UserError(
        f"{path} is not a table of scan, which has the columns status, words and score. Give "
        "that table, the output folder of prevalence, run or evaluate, or a run's id. For a table "
        "of score, give its model, as in: revenge-ml methods champion"
    )
    # The readers want a text. Here the status stands in for it.
    options = ReadOptions(text_column="status", merge_authors=False)
    files = sorted(path.glob("part-*.parquet")) if path.is_dir() else [path]
    read_rows = chain.from_iterable(read(file, options).quiet_rows("all") for file in files)
    rows = (row.fields for _, row in read_rows if row.fields)
    try:
        first = next(rows, {})
    except UserError:
        raise refusal from None
    if not {"status", "words", "score"} <= first.keys():
        raise refusal
    yield first
    yield from rows


def _number(cell: str) -> float:
    """A spreadsheet may have saved it with a decimal comma."""
    try:
        return float(cell.replace(",", "."))
    except ValueError:
        return math.nan


def _reader(path: Path, cells: set[str]) -> str:
    editions = set(filter(_EDITION.fullmatch, cells))
    if editions and len(cells) > 1:
        raise UserError(
            f"{path} joins scans by different readers. Give methods each scan's own table."
        )
    return editions.pop() if editions else STATEMENTS


def _served(cell: str) -> ServedJudge | None:
    if not (found := _JUDGE.fullmatch(cell)):
        return None
    marks = {"passed": "failed" not in found[5], "weighted": "unweighted" not in found[5]}
    return ServedJudge.model_validate(found.groupdict() | marks)
