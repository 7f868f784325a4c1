"""The verdicts as a table: a row for each judged id, and columns for each coder."""

from collections.abc import Iterator

from revenge_ml.labels import LABELS, Verdict, Verdicts
from revenge_ml.review.texts import Texts

_OF_A_CODER = ("verdict", "time", "note", "start", "end")


def export_rows(texts: Texts, verdicts: Verdicts) -> Iterator[list[object]]:
    """The header comes first. A text that is no longer in the input gets no label."""
    coders = sorted({coder for key in verdicts.texts for coder in verdicts.by_coder(key)})
    named = (f"{column}:{coder}" for coder in coders for column in _OF_A_CODER)
    drawn = {
        key: [draw.round, chance]
        for draw in verdicts.draws
        for key, chance in zip(draw.texts, draw.chances, strict=True)
    }
    header = ["id", "label", "outcome", "chosen", "status", "settled_by", "settling_note", *named]
    yield [*header, *["round", "chance"] * bool(drawn)]
    for key in verdicts.texts:
        row, first, by = texts.row_of.get(key), verdicts.first(key), verdicts.by_coder(key)
        outcome, settled = verdicts.outcome(key), verdicts.settlement(key)
        cells = [
            *(
                (LABELS.get(outcome), outcome, first.chosen, "ok")
                if texts.ids_of(key)
                else (None, outcome, first.chosen, "text_changed")
            ),
            *((settled.coder, settled.note) if settled else (None, None)),
            *(cell for coder in coders for cell in _cells(by.get(coder), texts, row)),
            *(drawn.get(key, [None, None]) if drawn else ()),
        ]
        yield from ([id, *cells] for id in texts.ids_of(key) or [first.id])


def _cells(verdict: Verdict | None, texts: Texts, row: int | None) -> list[object]:
    if verdict is None:
        return [None] * len(_OF_A_CODER)
    if verdict.passage is None or row is None:
        return [verdict.verdict, verdict.time, verdict.note, None, None]
    return [verdict.verdict, verdict.time, verdict.note, *texts.raw_span(row, verdict.passage)]
