"""Bytes to records: archives, decoding, limits, and a module for each file format."""

from typing import TYPE_CHECKING

from revenge_ml.lazy_imports import on_first_use

if TYPE_CHECKING:
    from .decoding import read_text
    from .files import walk
    from .limits import MAX_DOCUMENT_CHARS
    from .piped import PIPED, piped_file
    from .records import FileReport, Source, some
    from .tables.columns import ColumnFinder
    from .tables.delimited import detect_delimiter, split_cells
    from .tables.grids import HEADER_SEARCH_ROWS, cell_text
    from .tables.headers import find_header
    from .tables.held import HeldTable, holding, is_held
else:
    __getattr__, __all__ = on_first_use(__name__)
