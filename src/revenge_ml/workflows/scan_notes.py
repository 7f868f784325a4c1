"""How a scan was made, kept in the cache for ``methods``: its table says only part of that.

A note is found again by the table's scores, so the table may be renamed, sorted or saved in
another format. A table that has lost or changed a score finds none. Of scans that gave the very
same scores, the note is that of the last.
"""

import math
from collections.abc import Iterable, Sequence
from contextlib import suppress

from revenge_ml import scanning
from revenge_ml.cache import Cache
from revenge_ml.report.methods.facts import (
    Environment,
    Preparation,
    ScanFacts,
    Scoring,
    ServedJudge,
    Theme,
)
from revenge_ml.scanning import Scanned, Scanner
from revenge_ml.scanning.constructs import is_shipped
from revenge_ml.settings import ReadOptions, ScanOptions

_CACHE = "scan-notes"


class ScoreSums:
    """Sums that identify a table's scores, whatever the order of its rows."""

    def __init__(self, names: Sequence[str]) -> None:
        self._names, self._rows = list(names), 0
        self._sums, self._squares = [0] * len(names), [0] * len(names)

    def add(self, scores: Iterable[float]) -> None:
        self._rows += 1
        for column, score in enumerate(scores):
            if math.isfinite(score):
                millionths = round(score * 1e6)
                self._sums[column] += millionths
                self._squares[column] += millionths**2

    def key(self, columns: int) -> str:
        """Return the name of the note for a scan that wrote the first so many columns."""
        first = (values[:columns] for values in (self._names, self._sums, self._squares))
        return Cache.key(repr([self._rows, *first]))


def keep_scan_note(
    results: Iterable[Scanned], scanner: Scanner, options: ScanOptions, reading: ReadOptions | None
) -> None:
    """Note how these results were made. The note holds no text, id or name of an author."""
    sums, rows, with_quotation = ScoreSums(scanner.names), 0, 0
    for scanned in results:
        sums.add(scanned.scores.round(6).tolist())
        rows += scanned.document.rows
        with_quotation += scanned.document.status == "ok" and bool(scanned.document.quotations)
    facts = ScanFacts(
        environment=Environment.here(),
        preparation=Preparation.of(reading) if reading else None,
        scoring=_scoring(scanner, options),
        rows=rows,
        with_quotation=with_quotation,
    )
    Cache(_CACHE).write(sums.key(len(scanner.names)), facts.model_dump_json().encode())


def find_scan_note(key: str) -> ScanFacts | None:
    """Return the note with this key of ``ScoreSums``, if this machine has it."""
    with suppress(ValueError):  # a note of another release
        if stored := Cache(_CACHE).read(key):
            return ScanFacts.model_validate_json(stored)
    return None


def _scoring(scanner: Scanner, options: ScanOptions) -> Scoring:
    themes = [
        Theme(
            **construct.model_dump(include={"name", "definition", "part_of", "includes"}),
            is_own=not is_shipped(construct),
            reader="" if construct.is_only_defined else scanner.reader_of(column).name,
            judge=_judge(scanner, options, column),
        )
        for column, construct in enumerate(scanner.constructs)
    ]
    served = None
    if options.server and (record := options.server.record):
        served = ServedJudge(
            **record.exam._asdict(),
            passed=record.exam.passed,
            model=record.model,
            prompt=record.prompts,
            remote=record.is_remote,
        )
    return Scoring(
        themes=themes,
        drop_keyword=options.drop_keyword,
        quick=options.quick,
        encoder=options.encoder,
        judge_model=options.judge_model,
        served=served,
    )


def _judge(scanner: Scanner, options: ScanOptions, column: int) -> str:
    if options.server:
        return "served"
    if not options.judge:
        return ""
    judge = scanning.local_judge(scanner, column, options.judge_model)
    has_nothing_to_ask = judge == scanning.ENTAILMENT and not scanner.constructs[column].hypotheses
    return "" if has_nothing_to_ask else judge
