"""The column ``quoted_at``: what a file marked as quoted, where the text alone does not tell.

A cell such as "0-44,60-72 of 120" has the spans and the length of the text that they are of.
"""

import re

from revenge_ml.corpus import Draft, RawText
from revenge_ml.errors import UserError
from revenge_ml.formats.records import Span

QUOTED_AT = "quoted_at"
_CELL = re.compile(r"(none|\d+-\d+(?:,\d+-\d+)*) of (\d+)")


def quoted_cell(draft: Draft) -> str | None:
    """Return the cell, or None if a search of the draft's text finds the same quotations."""
    spans = draft.quoted_spans()
    if tuple(spans) == draft.cleaning.find_quotations(RawText(draft.raw_text)):
        return None
    return f"{','.join(f'{a}-{b}' for a, b in spans) or 'none'} of {len(draft.raw_text)}"


def quoted_spans(cell: str, text: str) -> tuple[Span, ...]:
    """Return the spans in a cell, or refuse them if they are not of this text.

    >>> quoted_spans("0-4 of 9", "Tea? Yes."), quoted_spans("none of 6", "> Tea?")
    (((0, 4),), ())
    """
    found = _CELL.fullmatch(cell)
    if not found or int(found[2]) != len(text):
        raise UserError(
            f"The column {QUOTED_AT} says where the texts quote someone, but a text has changed "
            "since it was read. Drop that column, and quotations are found from the text alone."
        )
    return tuple((int(a), int(b)) for a, b in re.findall(r"(\d+)-(\d+)", found[1]))
