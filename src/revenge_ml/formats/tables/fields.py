"""Records with named fields -> rows. Shared by JSON and by the chats."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from revenge_ml.errors import UserError
from revenge_ml.formats.records import Row, Source, Span
from revenge_ml.formats.tables.columns import ColumnFinder, looks_like_name, prose_first
from revenge_ml.formats.tables.grids import make_row
from revenge_ml.formats.tables.nested import DEEPEST_FIELD, texts_in_lists
from revenge_ml.formats.tables.tool_cells import chosen_labels

# Records differ in their fields, so a column is missing only if this many in a row lack it.
_RECORDS_TO_FIND_COLUMNS, _CHARS_TO_FIND_COLUMNS = 1000, 10_000_000
_RECORDS_TO_DESCRIBE, _LONGEST_NAME = 50, 200

NOTICE = "notice: written by the app, not by a person"


class Record(NamedTuple):
    """``reason`` sets the record aside. It begins with the status and a colon.

    ``quoted`` is where the field ``text`` quotes someone, if the format tells.
    """

    place: str
    value: Any
    reason: str = ""
    quoted: tuple[Span, ...] | None = None


def flatten(record: dict[str, Any], prefix: str = "", depth: int = 1) -> dict[str, Any]:
    """Nested fields under dotted names, such as ``user.name``."""
    flat: dict[str, Any] = {}
    for key, value in record.items():
        if isinstance(value, dict):
            if "choices" in value and (labels := chosen_labels(value)):
                flat[prefix + key] = labels
            if depth < DEEPEST_FIELD:
                flat.update(flatten(value, f"{prefix}{key}.", depth + 1))
        elif not isinstance(value, list) or all(isinstance(item, str) for item in value):
            flat[prefix + key] = value
        elif labels := chosen_labels(value):
            flat[prefix + key] = labels
    return flat


def field(value: Any, *path: str) -> Any:
    """What lies at the end of these keys, or None if the value has another shape."""
    for key in path:
        value = value.get(key) if isinstance(value, dict) else None
    return value


def text_field(value: Any, *path: str) -> str:
    """As ``field``, for a string or a number."""
    return found if isinstance(found := field(value, *path), str) else ""


def list_field(value: Any, *path: str) -> list[Any]:
    """As ``field``, for a list."""
    return found if isinstance(found := field(value, *path), list) else []


def record_rows(records: Iterable[Record], source: Source, finder: ColumnFinder) -> Iterator[Row]:
    """A row for each record. A bare string is a text."""
    names: dict[str, None] = {}
    samples: list[dict[str, Any]] = []

    @lru_cache(maxsize=256)
    def choose(fields: tuple[str, ...]) -> tuple[dict[str, int], dict[str, int] | None]:
        if len(names) < 100:
            names.update(dict.fromkeys(fields))
        return finder.choose(fields, source), finder.keep(fields)

    def to_row(place: str, record: Any, reason: str, quoted: tuple[Span, ...] | None) -> Row:
        where, status = f"{source.name} {place}", reason.partition(":")[0].replace(" ", "_")
        if isinstance(record, str):
            record = {"text": record}
        if not isinstance(record, dict):
            reason = reason or "unreadable: not a JSON object"
            return Row(where, status="unreadable", reason=reason)
        if len(samples) < _RECORDS_TO_DESCRIBE:
            samples.append(record)
        fields = flatten(record)
        positions, kept = choose(tuple(fields))
        row = make_row(where, list(fields.values()), positions, kept)
        if row.fields is not None:
            flags = (name for name in row.fields if isinstance(fields.get(name), bool))
            row.fields.update({name: row.fields[name].lower() for name in flags})
        if reason:
            return row._replace(text="", status=status, reason=reason)
        if "text" not in positions:
            source.report.warn("some records have no text field, and count as empty")
        is_marked = quoted is not None and row.text == fields["text"]
        return row._replace(quoted=quoted) if is_marked else row

    rows = (to_row(*record) for record in records)
    first: list[Row] = []
    held = 0
    for row in rows:
        first.append(row)
        held += len(row.text)
        if len(first) >= _RECORDS_TO_FIND_COLUMNS or held > _CHARS_TO_FIND_COLUMNS:
            break
    if first:
        try:
            finder.require(source.report.columns, list(names), source)
        except UserError:  # Only a refusal is worth a search through the records.
            finder.require(source.report.columns, _candidates(names, samples), source)
    else:
        source.report.warn("the file is empty")
    yield from first
    yield from rows


def _candidates(names: Iterable[str], records: list[dict[str, Any]]) -> Sequence[str]:
    """Return the fields to list in a refusal, those within lists too."""
    words = dict.fromkeys(names, 0)
    for record in records:
        for name, value in (*flatten(record).items(), *texts_in_lists(record)):
            length = len(value[:1000].split()) if isinstance(value, str) else 0
            words[name] = max(words.get(name, 0), length)
    # A key may be someone's text, in an object that maps texts to labels.
    quotable = {
        name: length
        for name, length in words.items()
        if looks_like_name(name) or (len(name) <= _LONGEST_NAME and name.split() == [name])
    }
    return prose_first(quotable) if len(quotable) > len(words) / 2 else list(words)
