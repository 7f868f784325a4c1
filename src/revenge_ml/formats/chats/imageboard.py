"""Threads, index pages and catalogues in the JSON of 4chan's API, which other boards copy."""

import re
from collections.abc import Iterator
from typing import Any

from revenge_ml.formats.decoding import read_head
from revenge_ml.formats.json_records import JSON_SUFFIXES, json_records
from revenge_ml.formats.records import Row, Source
from revenge_ml.formats.registry import Format
from revenge_ml.formats.tables.columns import ColumnFinder
from revenge_ml.formats.tables.fields import Record, field, list_field, record_rows, text_field

_NAMES = {"text": ("text", "com"), "author": ("author", "poster"), "date": ("time",)}
_NUMBER, _POST = re.compile(r'"no"\s*:\s*"?\d'), re.compile(r'"com"\s*:')
_SPOILER = re.compile(r"</?s>")


def read_imageboard(source: Source, finder: ColumnFinder) -> Iterator[Row]:
    """One row a post. Its markup is left to the cleaning that every text gets."""
    records = json_records(source, finder, _posts)
    source.report.format = "imageboard"
    # Whoever names the text column gets numbered rows, as from any JSON, so that their labels fit.
    names = _NAMES if finder.text_column else {**_NAMES, "id": ("no",)}
    rows = record_rows(map(_signed, records), source, finder.knowing(names))
    return (row._replace(quoted=()) for row in rows)  # here ">" marks the writer's own story


def _posts(page: Any) -> list[Any] | None:
    if not (field(page, "threads") or field(page, "posts") or field(page, "last_replies")):
        return None
    posts = []
    for thread in list_field(page, "threads") or [page]:
        replies = list_field(thread, "last_replies")
        if replies:
            del thread["last_replies"]
        posts += list_field(thread, "posts") or [thread, *replies]
    return posts


def _signed(record: Record) -> Record:
    if not isinstance(post := record.value, dict):
        return record
    thread = text_field(post, "resto").lstrip("0") or text_field(post, "no")
    name, trip, poster = (text_field(post, key) for key in ("name", "trip", "id"))
    # A tripcode holds across threads, and a poster's id within one.
    signature = name + trip if trip or not poster else f"{thread}/{poster}"
    if poster:  # Under its own name it would pass for the id of the post.
        post["poster_id"] = post.pop("id")
    text = _SPOILER.sub("", text_field(post, "com"))
    return record._replace(value=post | {"com": text, "poster": signature, "thread": thread})


def _is_imageboard(source: Source, finder: ColumnFinder) -> bool:
    head = read_head(source, finder.options.encoding)
    return bool(_NUMBER.search(head) and _POST.search(head))


FORMATS = [Format(JSON_SUFFIXES, read_imageboard, has_labels=True, recognises=_is_imageboard)]
