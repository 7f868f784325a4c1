"""JSON and JSON Lines. Either may carry the other's suffix, so the content decides."""

import json
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from itertools import islice, zip_longest
from typing import Any

from revenge_ml.formats.decoding import read_lines, read_text
from revenge_ml.formats.json_stream import DECODER, GAP, not_json, too_deep
from revenge_ml.formats.limits import TooLongError
from revenge_ml.formats.records import Row, Source
from revenge_ml.formats.registry import Format
from revenge_ml.formats.tables.columns import ColumnFinder
from revenge_ml.formats.tables.fields import Record, flatten, record_rows
from revenge_ml.formats.tables.nested import records_along, texts_in_lists

JSON_SUFFIXES = (".json", ".jsonl", ".ndjson")
_INVALID = object()
_RECORDS_TO_SEARCH = 100


def read_json(source: Source, finder: ColumnFinder) -> Iterator[Row]:
    """The rows of a file of JSON records."""
    return record_rows(_reaching(json_records(source, finder), source, finder), source, finder)


def _reaching(records: Iterator[Record], source: Source, finder: ColumnFinder) -> Iterator[Record]:
    """Yield the records, or the items of the list within them that the text column is in."""
    given = finder.text_column or ""
    for number, record in enumerate(records):
        if not isinstance(record.value, dict):
            yield record
        elif "." in given and (inner := records_along(record.value, given)) is not None:
            yield from (Record(f"{record.place} item {n}", item) for n, item in enumerate(inner, 1))
        else:
            if number < _RECORDS_TO_SEARCH and not given:
                _warn_of_unread(record.value, source, finder)
            yield record


def _warn_of_unread(record: dict[str, Any], source: Source, finder: ColumnFinder) -> None:
    """Warn of replies and the like. Spans and segments only repeat parts of the record's text."""
    own = [value for value in record.values() if isinstance(value, str)]
    for name, text in texts_in_lists(record):
        is_text = len(text[:200].split()) > 3 and finder.has_text([name.rpartition(".")[2]])
        if is_text and " " not in name and not any(text.strip() in value for value in own):
            source.report.warn(f"the texts in {name} are not read; --text-column {name} reads them")


def json_records(
    source: Source,
    finder: ColumnFinder,
    unwrap: Callable[[Any], list[Any] | None] = lambda value: None,
) -> Iterator[Record]:
    """``unwrap`` gives the records in a value that is one platform's page or thread of them."""
    encoding = finder.options.encoding
    if _is_line_a_record(source, encoding):
        source.report.format = "jsonl"
        return _lines(source, encoding, unwrap)
    source.report.format = "json"

    def records() -> Iterator[Any]:
        for value in _values(source, encoding):
            inner = unwrap(value)
            for record in _records(value, finder) if inner is None else inner:
                yield from [record] if (more := unwrap(record)) is None else more

    return (Record(f"record {n}", record) for n, record in enumerate(records(), 1))


def _parse(line: str) -> Any:
    try:
        return DECODER.decode(line.rstrip().removesuffix(","))
    except (ValueError, RecursionError):
        return _INVALID


def _is_line_a_record(source: Source, encoding: str | None) -> bool:
    try:
        with closing(read_lines(source, encoding)) as lines:
            top = list(islice(filter(str.strip, lines), 3))
    except TooLongError:
        if source.suffix == ".json":
            return False
        raise
    if len(top) < 2 or top[0].strip() in ("[", "{"):
        return False
    # In a JSON Lines file the first line may be the damaged one.
    tried = top[:1] if source.suffix == ".json" or top[0].lstrip().startswith("[") else top
    return any(isinstance(_parse(line), dict | str) for line in tried)


def _lines(
    source: Source, encoding: str | None, unwrap: Callable[[Any], list[Any] | None]
) -> Iterator[Record]:
    for number, line in enumerate(read_lines(source, encoding), 1):
        if GAP.fullmatch(line):
            source.report.other_rows += 1
        elif (value := _parse(line)) is _INVALID:
            yield Record(f"line {number}", None, "unreadable: not valid JSON")
        elif (inner := unwrap(value)) is None:
            yield Record(f"line {number}", value)
        else:
            yield from (Record(f"line {number} record {n}", r) for n, r in enumerate(inner, 1))


def _values(source: Source, encoding: str | None) -> Iterator[Any]:
    text, position = read_text(source, encoding), 0
    while (gap := GAP.match(text, position)) and gap.end() < len(text):
        try:
            value, position = DECODER.raw_decode(text, gap.end())
        except json.JSONDecodeError as error:
            place = f"line {error.lineno}, column {error.colno}"
            raise not_json(source.name, place, error.msg) from None
        except RecursionError:
            raise too_deep(source.name) from None
        yield value


def _records(value: Any, finder: ColumnFinder) -> Iterable[Any]:
    """The records in each of the shapes that pandas and web services write."""
    if isinstance(value, list):
        return value
    if not isinstance(value, dict) or not value:
        return [value]
    if isinstance(value.get("columns"), list) and _is_list_of(list, value.get("data")):
        return (dict(zip(map(str, value["columns"]), row, strict=False)) for row in value["data"])
    lists = [item for item in value.values() if _is_list_of(dict, item)]
    with_text = [item for item in lists if finder.has_text(list(flatten(item[0])))]
    # Whisper and its like give the whole text beside the parts, and only the parts have speakers.
    spoken = [item for item in with_text if "speaker" in item[0]]
    if len(spoken) == 1 and not finder.text_column:
        return spoken[0]
    has_text = finder.has_text(list(value))
    if len(with_text) == 1 and not (has_text and _has_own_text(value, finder)):
        return with_text[0]
    if has_text and all(isinstance(column, list) for column in value.values()):
        return (dict(zip(value, row, strict=True)) for row in zip_longest(*value.values()))
    if all(isinstance(item, dict) for item in value.values()):
        if not has_text:
            return (_with_id(key, record) for key, record in value.items())
        index = dict.fromkeys(key for column in value.values() for key in column)
        return ({name: column.get(key) for name, column in value.items()} for key in index)
    return lists[0] if len(lists) == 1 and not has_text else [value]


def _is_list_of(kind: type, value: object) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], kind)


def _has_own_text(value: dict[str, Any], finder: ColumnFinder) -> bool:
    return finder.has_text([key for key, item in value.items() if isinstance(item, str)])


def _with_id(key: str, record: dict[str, Any]) -> dict[str, Any]:
    return record if "id" in map(str.lower, record) else {"id": key, **record}


FORMATS = [Format(JSON_SUFFIXES, read_json, has_labels=True)]
