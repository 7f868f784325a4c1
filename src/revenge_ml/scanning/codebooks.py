"""A codebook that is a table: a row for each construct, with its definition and examples."""

import logging
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from revenge_ml.errors import UserError
from revenge_ml.formats import ColumnFinder, Source, some
from revenge_ml.formats.registry import read_rows
from revenge_ml.settings import ReadOptions

log = logging.getLogger(__name__)

TABLE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xls", ".ods")
# For each key, its headings in lower case, without spaces, marks, numbers or a final "s".
_HEADINGS = {
    "name": "name code codename construct theme category variable label",
    "definition": "definition description codedefinition codedescription meaning",
    "include": "include inclusion inclusioncriteria whentouse",
    "exclude": "exclude exclusion exclusioncriteria whennottouse",
    "statements": "statement example positiveexample anchorexample",
    "counter_examples": "counterexample negativeexample nonexample",
    "cues": "cue",
    "weak_cues": "weakcue",
    "counter_cues": "countercue",
    "hypotheses": "hypothese hypothesi",
    "conditions": "condition",
    "counter_hypotheses": "counterhypothese counterhypothesi",
    "part_of": "partof",
}
_SINGLE = ("name", "definition", "part_of")
_CRITERIA = {"include": "It includes:", "exclude": "It does not include:"}
_BULLET = re.compile(r"^\s*[-*\u2022]\s+")


def codebook_entries(source: Source) -> Iterator[tuple[str, dict[str, Any]]]:
    """Return where each construct starts, and its keys as a YAML file would give them.

    A row with no name, or with an earlier row's name, adds examples to that construct.
    """
    finder = _CodebookColumns(ReadOptions(), "ignore", kept="all")
    entries: dict[str, tuple[str, dict[str, Any]]] = {}
    keys, name = None, ""
    for row in read_rows(source, finder):
        if row.fields is None:
            raise UserError(f"{row.where} cannot be read. Mend or remove that row.")
        keys = keys or _keys_of_columns(list(row.fields), source.name)
        cells = [(key, _tidy(row.fields[column])) for column, key in keys.items()]
        filled = [(key, cell) for key, cell in cells if cell]
        given = dict(filled)
        if "name" not in given and ("definition" in given or not name):
            raise UserError(f"{row.where} has no name. Give it one, or remove the row.")
        name = given.get("name", name)
        _, entry = entries.setdefault(name, (row.where, {}))
        for key, cell in filled:
            if key not in _SINGLE:
                lines = (_BULLET.sub("", line).strip() for line in cell.splitlines())
                entry.setdefault(key, []).extend(filter(None, lines))
            elif entry.setdefault(key, " ".join(cell.split())) != " ".join(cell.split()):
                raise UserError(f"{row.where} gives '{name}' a second {key}. Keep one.")
    for warning in source.report.warnings:
        log.warning("%s: %s.", source.name, warning)
    for where, entry in entries.values():
        for key, opening in _CRITERIA.items():
            if key in entry:
                criteria = "; ".join(entry.pop(key))
                entry["definition"] = f"{entry.get('definition', '')} {opening} {criteria}"
        yield where, entry


def _tidy(cell: str) -> str:
    return cell.replace("\u2019", "'").replace("\xa0", " ").strip()


def _plain(heading: str) -> str:
    return re.sub(r"[\W\d_]", "", heading.casefold()).removesuffix("s")


def _key_of(heading: str) -> str | None:
    # A wrong delimiter would leave several headings in one cell.
    if not re.search(r"[,;|\t]", heading):
        for key, headings in _HEADINGS.items():
            if _plain(heading) in headings.split():
                return key
    return None


def _keys_of_columns(columns: list[str], file: str) -> dict[str, str]:
    """Return the key of each column that is used. Several may hold examples."""
    keys = {column: key for column in columns if (key := _key_of(column))}
    for key in _SINGLE:
        rivals = [column for column in keys if keys[column] == key]
        exact = [column for column in rivals if _plain(column) == key]
        if len(rivals) > 1 and len(exact) != 1:
            raise UserError(
                f"{file} has {len(rivals)} columns that could hold the {key}: {some(rivals)}. "
                f"Head one of them '{key}'."
            )
        for column in set(rivals) - set(exact or rivals):
            del keys[column]
    if unused := [column for column in columns if column not in keys]:
        log.warning("%s: these columns are not used: %s.", file, some(unused, 12))
    return keys


@dataclass(frozen=True)
class _CodebookColumns(ColumnFinder):
    """The readers of tables want a column of texts. Here that of names stands in for it."""

    def _matches(self, role: str, names: Sequence[str]) -> list[int]:
        keys = [_key_of(name) for name in names]
        is_header = "name" in keys and ("definition" in keys or "statements" in keys)
        return [keys.index("name")] if role == "text" and is_header else []

    def require(self, found: Collection[str], names: Sequence[str], source: Source) -> None:
        if "text" not in found:
            raise UserError(
                f"{source.name} is not a codebook. It needs a header with a column 'name' and a "
                "column 'definition'. See docs/scan.md for an example."
            )
