"""``.eml`` files of one message, and ``.mbox`` files of many."""

import codecs
import re
from collections.abc import Iterator
from contextlib import suppress
from email import message_from_bytes
from email.errors import MessageError
from email.header import decode_header
from email.message import Message
from email.utils import parseaddr, parsedate_to_datetime

from revenge_ml.errors import UserError
from revenge_ml.formats import limits
from revenge_ml.formats.decoding import read_lines
from revenge_ml.formats.mail.bodies import body_text, decode
from revenge_ml.formats.mail.replies import without_signature
from revenge_ml.formats.records import Row, Source
from revenge_ml.formats.registry import Format
from revenge_ml.formats.tables.columns import ColumnFinder
from revenge_ml.formats.tables.fields import NOTICE, Record, record_rows

# A sentence may start with "From" too, and not every program escapes it.
_SEPARATOR = re.compile(rb"From (?:.{0,300} \d\d?:\d\d.{0,40}|\S*)\s*$")
_HEADER = re.compile(rb"[A-Za-z][\w-]{0,70}:")
_ESCAPED_FROM = re.compile(rb">+From ")
_USUAL_HEADERS = ("from", "to", "subject", "date", "message-id", "content-type")
_LONGEST_HEADER = 2000
_BLANK = {"author": "", "date": "", "text": "", "name": "", "to": "", "subject": ""}


def read_mail(source: Source, finder: ColumnFinder) -> Iterator[Row]:
    """Return a row for each message, without its signature. A bad one is a skipped row."""
    source.report.format = "e-mail"
    return record_rows(_records(source, finder.options.encoding), source, finder)


def _records(source: Source, encoding: str | None) -> Iterator[Record]:
    for number, content in enumerate(_messages(source), 1):
        if content is None:
            megabytes = limits.MAX_WHOLE_FILE_BYTES // 10**6
            fields, reason = _BLANK, f"too long: a message of more than {megabytes} MB"
        else:
            fields, reason = _fields(content, source, encoding)
        if source.suffix == ".eml" and number == 1:
            fields = {"id": source.stem, **fields}
        text, quoted = without_signature(fields["text"])
        yield Record(f"message {number}", fields | {"text": text}, reason, quoted)


def _messages(source: Source) -> Iterator[bytearray | None]:
    """Yield each message's bytes, or None for one that is past the limit."""
    content, size = bytearray(), 0
    lines = _lines(source)
    line = next((line for line in lines if line.strip()), b"")
    if line and source.suffix == ".mbox" and not (line.startswith(b"From ") or _HEADER.match(line)):
        raise UserError(
            f"{source.name} does not start as a mailbox does, with a line 'From ...'. Export it "
            "again as mbox, or give it the right suffix."
        )
    is_mailbox = source.suffix == ".mbox" or line.startswith(b"From ")
    while line:
        following = next(lines, b"")
        is_first = not size and line.startswith(b"From ")
        if is_first or (is_mailbox and _SEPARATOR.match(line) and _HEADER.match(following)):
            if size:
                yield content if size <= limits.MAX_WHOLE_FILE_BYTES else None
            content, size = bytearray(), 0
        elif (size := size + len(line)) <= limits.MAX_WHOLE_FILE_BYTES:
            content += line[1:] if is_mailbox and _ESCAPED_FROM.match(line) else line
        line = following
    if size:
        yield content if size <= limits.MAX_WHOLE_FILE_BYTES else None


def _lines(source: Source) -> Iterator[bytes]:
    """Yield the lines as bytes, since each message names its own encoding."""
    source.stream.seek(0)
    start = source.stream.read(2**16)
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):  # saved by an editor
        yield from (line.encode() for line in read_lines(source, None))
        return
    if b"\n" not in start and b"\r" in start:
        source.report.encoding = "latin-1"  # It gives each byte back as it was.
        yield from (line.encode("latin-1") for line in read_lines(source, None))
        return
    source.stream.seek(0)
    while line := source.stream.readline(limits.MAX_LINE_CHARS):
        yield line.removeprefix(codecs.BOM_UTF8) or b"\n"


def _fields(content: bytearray, source: Source, encoding: str | None) -> tuple[dict[str, str], str]:
    """Return a message's columns, and the reason to set it aside if there is one."""
    try:
        message = message_from_bytes(content)
        if not any(name in message for name in _USUAL_HEADERS):
            return _BLANK, "unreadable: it has none of the headers of an e-mail"
        fields = _BLANK | _headers(message, encoding)
        body = body_text(message, encoding)
    except RecursionError:
        return _BLANK, "unreadable: its parts are nested hundreds of levels deep, past the limit"
    except (ValueError, MessageError, AssertionError):  # The last is from the parser of HTML.
        return _BLANK, "unreadable: a damaged message"
    if len(body) > limits.MAX_DOCUMENT_CHARS:
        return fields, limits.too_long_reason(len(body))
    if _is_automatic(message):
        return fields, NOTICE
    is_encrypted = message.get_content_subtype() in ("encrypted", "pkcs7-mime", "x-pkcs7-mime")
    if is_encrypted or body.lstrip().startswith("-----BEGIN PGP MESSAGE"):
        return fields, "no text: the message is encrypted"
    fields["text"] = body
    if any(
        part.get_filename() or part.get_content_maintype() == "message" for part in message.walk()
    ):
        source.report.warn("attachments are not read")
    return fields, ""


def _headers(message: Message, encoding: str | None) -> dict[str, str]:
    written: dict[str, str] = {}
    for name, value in message.raw_items():
        raw = value[:_LONGEST_HEADER].encode("ascii", "surrogateescape")
        written.setdefault(name.lower(), " ".join(decode(raw, None, encoding).split()))
    name, address = _sender(written.get("from", ""))
    date = written.get("date", "")
    with suppress(ValueError, OverflowError):
        date = parsedate_to_datetime(date).isoformat()
    return {
        "author": address.lower() or _plain(name),
        "date": date,
        "name": _plain(name),
        "to": _plain(written.get("to", "")),
        "subject": _plain(written.get("subject", "")),
    }


def _sender(header: str) -> tuple[str, str]:
    """Return the name and the address. The archives of mailing lists write "kit at example.org"."""
    if bracketed := re.fullmatch(r"(.*)<([^<>]+)>", header):
        return bracketed[1].strip('" '), bracketed[2].strip()
    name, address = parseaddr(header if "@" in header else header.replace(" at ", "@", 1))
    return (name, address) if "@" in address else (header, "")


def _plain(header: str) -> str:
    """Return a header with its encoded words, such as ``=?utf-8?q?Zo=C3=AB?=``, spelled out."""
    if not header.isascii():
        return header
    try:
        pieces = decode_header(header)
    except MessageError:
        return header
    return "".join(
        piece if isinstance(piece, str) else decode(piece, charset, None)
        for piece, charset in pieces
    )


def _is_automatic(message: Message) -> bool:
    """Return whether this is a bounce, a receipt or an out-of-office reply."""
    is_reply = str(message.get("auto-submitted", "")).lower().startswith("auto-replied")
    return is_reply or message.get_content_type() == "multipart/report"


FORMATS = [Format((".eml", ".mbox"), read_mail)]
