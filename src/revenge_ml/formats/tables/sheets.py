"""Which sheet of a workbook holds the texts."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from revenge_ml.errors import UserError
from revenge_ml.formats.records import Row, Source, some
from revenge_ml.formats.tables.columns import ColumnFinder
from revenge_ml.formats.tables.grids import HEADER_SEARCH_ROWS, grid_rows
from revenge_ml.formats.tables.headers import find_header
from revenge_ml.row_files import ABOUT_SHEET
from revenge_ml.settings import option_hint


def sheet_rows(
    is_visible: dict[str, bool],
    cells_of: Callable[[str], Iterable[list[str]]],
    source: Source,
    finder: ColumnFinder,
) -> Iterator[Row]:
    """The rows of the one sheet that has a text column, or of the sheet the user named."""
    if not is_visible:
        raise UserError(f"{source.name} has no sheet of cells. Check that it was saved in full.")
    if given := finder.options.sheet:
        fitting = [
            sheet for sheet in is_visible if sheet.strip().casefold() == given.strip().casefold()
        ]
        if not fitting:
            raise UserError(
                f"{source.name} has no sheet '{given}'. Give one of "
                f"{some(list(is_visible), 20)} to {option_hint('sheet')}."
            )
    else:
        titles = [title for title in is_visible if is_visible[title]] or list(is_visible)
        titles = [title for title in titles if title != ABOUT_SHEET] or titles
        tops = {title: list(islice(cells_of(title), HEADER_SEARCH_ROWS)) for title in titles}
        fitting = [title for title in titles if find_header(tops[title], finder) is not None]
        if len(fitting) > 1:
            raise UserError(
                f"{source.name} has texts on several sheets: {some(fitting, 20)}. Choose with "
                f"{option_hint('sheet')}."
            )
        fitting = fitting or [max(titles, key=lambda title: len(tops[title]))]
    source.report.sheet = fitting[0]
    return grid_rows(cells_of(fitting[0]), source, finder)
