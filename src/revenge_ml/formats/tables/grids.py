"""Cells under a header -> rows. Shared by every format that has columns."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, zip_longest

from revenge_ml.errors import UserError
from revenge_ml.formats.records import Row, Source, Tally
from revenge_ml.formats.stand_ins import MISSING_CELLS
from revenge_ml.formats.tables.columns import ROLES, ColumnFinder
from revenge_ml.formats.tables.headers import filled, find_header, likeliest_header, listed_names
from revenge_ml.formats.tables.surveys import (
    ANSWER_KINDS,
    QUALTRICS_NAMES,
    SURVEYMONKEY_NAMES,
    are_questions,
    qualtrics_header,
    surveymonkey_header,
)

HEADER_SEARCH_ROWS = 30


def cell_text(value: object) -> str:
    """A typed cell as a person would have typed it.

    >>> [cell_text(value) for value in (7.0, float("nan"), None, True, ["one", "two"])]
    ['7', '', '', 'True', 'one\\n\\ntwo']
    """
    if isinstance(value, str):
        return value
    if value is None or value != value:
        return ""
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    if isinstance(value, list):
        return "\n\n".join(map(cell_text, value))
    return str(value)


def make_row(
    where: str,
    cells: Sequence[object] | dict[int, object],
    positions: dict[str, int],
    kept: dict[str, int] | None,
) -> Row:
    """Pick each role's cell, and each kept column's."""
    values = [cell_text(cells[positions[role]]) if role in positions else "" for role in ROLES]
    row = Row._make((where, *values, "ok", "", None, None))
    if kept is None:
        return row
    return row._replace(fields={name: cell_text(cells[at]) for name, at in kept.items()})


def grid_rows(grid: Iterable[list[str]], source: Source, finder: ColumnFinder) -> Iterator[Row]:
    """Read a sheet or a delimited file, numbering rows as a spreadsheet does."""
    grid = iter(grid)
    top = list(islice(grid, HEADER_SEARCH_ROWS))
    if not any(map(filled, top)) and not any(map(filled, grid)):
        source.report.warn("the file is empty")
        return
    report = source.report
    heading, header, listed, finder = _heading(top, source, finder)
    positions = finder.choose(header, source) if heading else {}
    finder.require(positions, listed, source)
    width, kept = len(header), finder.keep(header)
    headers, below = top[heading.start : heading.stop], top[heading.stop :]
    # Some programs end every row but the header with a delimiter.
    usual_width = max(width, min((len(cells) for cells in below if any(cells)), default=0))
    report.other_rows += heading.stop - 1
    too_wide = Tally()
    for number, cells in enumerate(chain(below, grid), heading.stop + 1):
        where = f"{source.name} row {number}"
        # In a table of one column, a quoted empty cell is an empty text and not a blank row.
        if cells in headers or not (any(map(str.strip, cells)) or len(cells) == width == 1):
            report.other_rows += 1
            continue
        if report.delimiter and len(cells) > width:
            # The rest of a sentence, pushed into the next column.
            spilled = len(cells) > usual_width and " " in cells[positions["text"] + 1].strip()
            if spilled or filled(cells[width:]):
                raise UserError(
                    f"{where} has {len(cells)} cells under a header of {width}. Put double quotes "
                    f"around each text that holds {report.delimiter!r}, or save the file again "
                    "from a spreadsheet."
                )
            too_wide.add(str(number))
        row = make_row(where, cells + [""] * (width - len(cells)), positions, kept)
        if report.delimiter and len(cells) <= positions["text"]:
            reason = f"unreadable: the row ends before the text column, at cell {len(cells)}"
            row = Row(where, status="unreadable", reason=reason, fields=row.fields)
        elif report.delimiter and len(cells) < width:
            report.warn("some rows have fewer cells than the header; the rest count as empty")
        # In a table of labels, the id stands in for the text.
        if row.text.strip() in MISSING_CELLS and positions["text"] != positions.get("id"):
            row = row._replace(text="")
        yield row
    if too_wide.count:
        report.warn(
            f"more cells than the header in row {too_wide}; the extra ones are empty, but a text "
            f"that holds {report.delimiter!r} outside double quotes is cut there"
        )


def _heading(
    top: list[list[str]], source: Source, finder: ColumnFinder
) -> tuple[range, list[str], Sequence[str], ColumnFinder]:
    """Return the header's rows, its names, those to list in a refusal, and the finder to use."""
    report = source.report
    if heading := qualtrics_header(top):
        report.format = f"Qualtrics {report.format}"
        finder = finder.knowing(QUALTRICS_NAMES)
    elif heading := surveymonkey_header(top):
        report.format = f"SurveyMonkey {report.format}"
        finder = finder.knowing(SURVEYMONKEY_NAMES)
    else:
        found = find_header(top, finder)
        start = likeliest_header(top) if found is None else found
        second = next((at for at in range(start + 1, len(top)) if filled(top[at])), len(top))
        if not are_questions(top[start], top[second:]):
            heading = range(0) if found is None else range(start, start + 1)
            listed = listed_names(top[start], top[second:])
            return heading, top[start], listed, finder
        report.warn(f"row {second + 1} is taken for the wording of the questions, and is not read")
        heading = range(start, second + 1)
    wordings = next(filter(any, top[heading[1] :]))
    wordings = ["" if wording.strip() in ANSWER_KINDS else wording for wording in wordings]
    # A question with several parts is named above the first of them only.
    names = [name or part for name, part in zip_longest(top[heading[0]], wordings, fillvalue="")]
    listed = listed_names(names, top[heading.stop :], is_certain=True)
    return heading, finder.by_wording(names, wordings), listed, finder
