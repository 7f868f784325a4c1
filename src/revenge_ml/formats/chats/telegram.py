"""Telegram Desktop's ``result.json``, of one chat or of a whole account."""

import re
from collections.abc import Generator, Iterator
from contextlib import closing
from typing import Any

from revenge_ml.errors import UserError
from revenge_ml.formats.chats.telegram_blocks import rich_text
from revenge_ml.formats.decoding import read_chunks, read_head
from revenge_ml.formats.json_stream import JsonStream
from revenge_ml.formats.records import Row, Source, Span
from revenge_ml.formats.registry import Format
from revenge_ml.formats.tables.columns import ColumnFinder
from revenge_ml.formats.tables.fields import NOTICE, Record, field, record_rows, text_field

# A channel's post has "author" if it is signed.
_NAMES = {"text": ("text",), "author": ("author", "from"), "date": ("date", "date_unixtime")}
_ACCOUNT = re.compile(r'"(?:personal_information|frequent_contacts|chats|left_chats)"\s*:\s*\{')
_CHAT = re.compile(r'"messages"\s*:\s*\[')
_UNSUPPORTED = "no text: Telegram left this message out of the export"
_IN_PART = "truncated: the file holds only the start of this message"

_InChat = tuple[dict[str, str], Any]


def read_telegram(source: Source, finder: ColumnFinder) -> Iterator[Row]:
    """One row a message, streamed."""
    source.report.format = "Telegram"
    return record_rows(_records(source, finder), source, finder.knowing(_NAMES))


def _records(source: Source, finder: ColumnFinder) -> Iterator[Record]:
    owners: dict[str, str] = {}
    for number, (chat, message) in enumerate(_messages(source, finder), 1):
        place = f"record {number}"
        if not isinstance(message, dict):
            yield Record(place, message)
            continue
        message.pop("text_entities", None)
        rich = message.pop("rich_message", None)
        text, quoted = _text(message.get("text"))
        message |= {"text": text or rich_text(rich), "chat": chat.get("name", "")}
        if "number" in chat:  # Each chat counts its messages from 1.
            message["id"] = f"{chat.get('id') or chat['number']}:{message.get('id', number)}"
        if account := text_field(message, "from_id"):
            # A deleted account has no name, and two people may have the same.
            name = text_field(message, "from") or account
            is_first = owners.setdefault(name, account) == account
            message["from"] = name if is_first else f"{name} ({account})"
        if "forwarded_from" in message:
            source.report.warn("some messages are forwarded, and count as their sender's")
        reason = ""
        if message.get("type") == "service":
            reason = NOTICE
        elif message.get("type") == "unsupported":
            reason = _UNSUPPORTED
        elif field(rich, "part") is True:
            reason = _IN_PART
        yield Record(place, message, reason, quoted or None)


def _messages(source: Source, finder: ColumnFinder) -> Generator[_InChat, None, None]:
    with closing(read_chunks(source, finder.options.encoding)) as chunks:
        stream = JsonStream(source.name, chunks)
        while stream.peek():
            yield from _chat(stream, {})


def _chat(stream: JsonStream, chat: dict[str, str]) -> Iterator[_InChat]:
    """The messages of a chat, or of the chats that an account lists."""
    for key in stream.names():
        if key == "messages":
            yield from ((chat, stream.value()) for _ in stream.elements())
        elif key in ("name", "id"):
            chat[key] = text_field(stream.value())
        elif key in ("chats", "left_chats") and "number" not in chat:
            for inner in stream.names():
                if inner != "list":
                    stream.skip()
                    continue
                for number, _ in enumerate(stream.elements(), 1):
                    yield from _chat(stream, {"number": f"{key}{number}"})
        else:
            stream.skip()


def _text(given: Any) -> tuple[str, tuple[Span, ...]]:
    """Return a text and its quotations. With any markup, it is a list of strings and entities."""
    parts, quoted, length = [], [], 0
    for piece in given if isinstance(given, list) else [given]:
        parts.append(text_field(piece) or text_field(piece, "text"))
        if text_field(piece, "type") == "blockquote":
            quoted.append((length, length + len(parts[-1])))
        length += len(parts[-1])
    return "".join(parts), tuple(quoted)


def _is_telegram(source: Source, finder: ColumnFinder) -> bool:
    head = read_head(source, finder.options.encoding).lstrip()
    if not head.startswith("{") or not (_ACCOUNT.search(head) or _CHAT.search(head)):
        return False
    try:
        with closing(_messages(source, finder)) as messages:
            # An unsupported message has only an id, and says nothing of the format.
            telling = (found for _, found in messages if field(found, "type") != "unsupported")
            first = next(telling, None)
    except UserError:
        return False
    if first is None:
        return bool(re.search(r'"type"\s*:\s*"\w+_(?:chat|group|supergroup|channel)"', head))
    if not isinstance(first, dict) or not ("text" in first or "rich_message" in first):
        return False
    return "from" in first or "actor" in first or "date_unixtime" in first


FORMATS = [Format((".json",), read_telegram, has_labels=True, recognises=_is_telegram)]
