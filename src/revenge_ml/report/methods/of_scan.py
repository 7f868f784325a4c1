"""The part that a table of ``scan`` gives to a methods text."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from revenge_ml.report.methods.facts import ScanFacts, Scoring, ServedJudge, Theme, spread
from revenge_ml.report.methods.outline import Part, Section, Table
from revenge_ml.report.methods.preparation import (
    describe_preparation,
    describe_software,
    exclusions_in_words,
    lengths_in_words,
    quotations_in_words,
)
from revenge_ml.report.methods.scoring import describe_scoring
from revenge_ml.report.methods.wording import counted, listed, number, subject, were
from revenge_ml.scanning import STATEMENTS
from revenge_ml.scanning.constructs import SHIPPED

_HIGH = 0.5


class ScanTable(NamedTuple):
    """What a table of ``scan`` says by itself. All but ``statuses`` is of its scored rows.

    ``scores`` leaves out empty cells.
    """

    statuses: Counter[str]
    words: Sequence[int]
    scores: dict[str, Sequence[float]]
    authors: int
    languages: Counter[str]
    reader: str
    judged: int
    served: ServedJudge | None


def parts_of_scan(table: ScanTable, facts: ScanFacts | None) -> list[Part]:
    """Return the scan. Without its ``facts``, what the table does not say is marked as missing."""
    part = Part(title="Scan")
    is_merged = facts is not None and facts.rows > table.statuses.total()
    unit = "document" if is_merged else "text"
    part.say(Section.CORPUS, *_corpus(table, unit, facts.rows if facts else 0))
    _describe_preparation(part, table, facts, unit)
    reread = ""
    if 0 < table.judged < table.statuses["ok"]:
        reread = f"the {counted(table.judged, unit)} that had scored highest at first"
    scoring = facts.scoring if facts else _scoring_in(table)
    describe_scoring(part, scoring, reread)
    if not facts:
        part.lack(Section.SCORING, "3d, 4c, 5a", listed(_unknown_of_scoring(table)))
    if not facts and table.reader == STATEMENTS:
        part.ask("5a", 'Check the reader: it was taken from the lack of a column "reader".')
    describe_software(part, facts.environment if facts else None)
    main = 'our construct "score"' if scoring.themes[0].is_own else subject("score")
    _describe_results(part, table, unit, main)
    return [part]


def _corpus(table: ScanTable, unit: str, rows: int) -> Iterator[str]:
    size, scored = table.statuses.total(), table.statuses["ok"]
    if unit == "document":
        yield f"The input held {rows:,} texts, and each author's were joined into one document."
    which = "all of which" if scored == size else f"of which {number(scored)}"
    yield f"The corpus held {counted(size, unit)}, {which} {were(scored)} scored."
    yield lengths_in_words(spread(table.words))
    if table.authors:
        yield f"They came from {counted(table.authors, 'named author')}."
    if table.languages:
        shares = (f"{code} ({count:,})" for code, count in table.languages.most_common())
        yield f"The detected languages, by ISO 639 code, were {listed(shares)}."


def _describe_preparation(part: Part, table: ScanTable, facts: ScanFacts | None, unit: str) -> None:
    if facts and facts.preparation:
        describe_preparation(part, facts.preparation)
    else:
        what = (
            "whether quotations were left out, faults of encoding repaired, an author's texts "
            "joined, or a minimum length set"
        )
        part.lack(Section.PREPARATION, "4a, 4c", what)
    unscored = Counter({status: n for status, n in table.statuses.items() if status != "ok"})
    part.say(
        Section.PREPARATION,
        exclusions_in_words(unscored, unit),
        quotations_in_words(facts.with_quotation if facts else 0, unit),
    )


def _scoring_in(table: ScanTable) -> Scoring:
    themes = [
        Theme(
            name=name,
            is_own=name not in SHIPPED,
            reader=table.reader if name in SHIPPED else STATEMENTS,
            judge="served" if table.served else "",
        )
        for name in table.scores
    ]
    return Scoring(themes=themes, quick=bool(table.statuses["passed_over"]), served=table.served)


def _unknown_of_scoring(table: ScanTable) -> Iterator[str]:
    yield "the definition of each score"
    yield "whether one of the software's constructs was replaced"
    yield "whether the words for revenge were hidden"
    if table.reader == STATEMENTS:
        yield "whether a further column holds a construct of our own"
        yield "which encoder was used"
    if table.judged and not table.served:
        yield f"which model reread {counted(table.judged, 'text')} as a judge"


def _describe_results(part: Part, table: ScanTable, unit: str, main: str) -> None:
    rows = []
    for name, scores in table.scores.items():
        if scores:
            low, usual, high = np.percentile(scores, [25, 50, 75])
            above = sum(score >= _HIGH for score in scores)
            figures = f"{usual:.2f}", f"{low:.2f} to {high:.2f}"
            rows.append(
                (name, f"{len(scores):,}", *figures, f"{above:,} ({above / len(scores):.1%})")
            )
    first = table.scores["score"]
    above = sum(score >= _HIGH for score in first)
    part.say(
        Section.RESULTS,
        f"Of the {counted(len(first), f'scored {unit}')}, {number(above) if above else 'none'} "
        f"({above / len(first):.1%}) scored {_HIGH} or more for {main}.",
    )
    caption = f'The distribution of each score. The row "score" is for {main}.'
    header = ("Score", f"{unit.title()}s", "Median", "Quartiles", f"{_HIGH} or more")
    part.show(Section.RESULTS, Table(caption=caption, header=header, rows=tuple(rows)))
    part.say(
        Section.LIMITATIONS,
        "The share of high scores is not corrected for the scorer's errors, which can differ "
        "between groups, so it is no estimate of prevalence.",
    )
