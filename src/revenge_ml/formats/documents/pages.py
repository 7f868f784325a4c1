"""Plain text, Markdown and HTML."""

import re
from collections.abc import Iterator
from functools import partial
from html.parser import HTMLParser

from revenge_ml.errors import UserError
from revenge_ml.formats.decoding import read_text
from revenge_ml.formats.documents.nexis import text_or_articles
from revenge_ml.formats.interviews.transcripts import turns_or_whole
from revenge_ml.formats.limits import MAX_DOCUMENT_CHARS, TooLongError
from revenge_ml.formats.records import Row, Source, Span
from revenge_ml.formats.registry import Format, single_text
from revenge_ml.formats.tables.columns import ColumnFinder

_FRONT_MATTER = re.compile(r"\A---\s*?\n[\w-]+:.*?\n---\s*?\n", re.DOTALL)
_UNSEEN = frozenset({"script", "style", "title", "template", "noscript", "svg", "nav"})
_QUOTING = ("blockquote", "q")
_INLINE = frozenset(
    {"a", "abbr", "b", "cite", "code", "em", "font", "i", "mark", "s", "small", "span", "strong"}
    | {"q", "u", "wbr"}
)


def plain_text(source: Source, encoding: str | None) -> str:
    # No encoding takes more than four bytes a character, so this need not be read.
    if source.size > 4 * MAX_DOCUMENT_CHARS:
        raise TooLongError(f"more than the limit of {MAX_DOCUMENT_CHARS:,} characters")
    return read_text(source, encoding)


def markdown_text(source: Source, encoding: str | None) -> str:
    """The text below any front matter. Links are left to the cleaning that every text gets."""
    return _FRONT_MATTER.sub("", plain_text(source, encoding))


def read_markdown(source: Source, finder: ColumnFinder) -> Iterator[Row]:
    """Yield the file as one row, or the turns of a transcript."""
    for whole in single_text(markdown_text)(source, finder):
        yield from turns_or_whole(whole, source, finder)


def read_page(source: Source, finder: ColumnFinder) -> Iterator[Row]:
    """Yield the page as one row, with the places of its quotations, or a download's articles."""
    parser = VisibleText()
    for row in text_or_articles(partial(html_text, parser=parser))(source, finder):
        is_whole = parser.quoted and len(row.text) == parser.length
        yield row._replace(quoted=tuple(parser.quoted)) if is_whole else row


def html_text(source: Source, encoding: str | None, parser: "VisibleText | None" = None) -> str:
    """The text that a browser would show, without navigation."""
    parser = parser or VisibleText()
    try:
        parser.feed(read_text(source, encoding))
        parser.close()
    except AssertionError:  # The parser's answer to a malformed "<![".
        raise UserError(f"{source.name} is not valid HTML. Save its text as .txt.") from None
    return "".join(parser.pieces)


class VisibleText(HTMLParser):
    """Collects what a browser would show in ``pieces``, and its quotations in ``quoted``."""

    def __init__(self) -> None:
        super().__init__()
        self.pieces: list[str] = []
        self.quoted: list[Span] = []
        self.length = self._unseen = self._quotations = 0

    def handle_starttag(self, tag: str, attrs: object) -> None:
        self._unseen += tag in _UNSEEN
        self._quotations += tag in _QUOTING
        if tag not in _INLINE:
            self.add("\n")

    def handle_endtag(self, tag: str) -> None:
        self._unseen = max(0, self._unseen - (tag in _UNSEEN))
        self._quotations = max(0, self._quotations - (tag in _QUOTING))
        if tag not in _INLINE:
            self.add("\n")

    def handle_data(self, data: str) -> None:
        if not self._unseen:
            self.add(data.replace("\r", " ").replace("\n", " "))

    def add(self, piece: str) -> None:
        start, self.length = self.length, self.length + len(piece)
        self.pieces.append(piece)
        if self._quotations:
            if self.quoted and self.quoted[-1][1] == start:
                start, _ = self.quoted.pop()
            self.quoted.append((start, self.length))


FORMATS = [
    Format((".txt",), text_or_articles(plain_text)),
    Format((".md",), read_markdown),
    Format((".html", ".htm"), read_page),
]
