"""The raw rows of one document, and whose they are."""

import unicodedata
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import zip_longest

from revenge_ml.corpus.document import Document, with_text
from revenge_ml.corpus.text.cleaning import is_placeholder
from revenge_ml.corpus.text.own_words import BETWEEN_ROWS, Cleaning, RawText
from revenge_ml.formats.records import Row, Span
from revenge_ml.formats.stand_ins import is_nobody, is_removal_notice


@dataclass(slots=True)
class Draft:
    """The raw rows of one document. Cleaning is slow, so ``finish`` may run elsewhere."""

    id: str
    first: Row
    author: str | None
    texts: list[str] = field(default_factory=list)
    label: int | None = None
    cleaning: Cleaning = field(default_factory=Cleaning)
    quoted: list[tuple[Span, ...] | None] = field(default_factory=list)

    def add(self, row: Row, label: int | None) -> None:
        is_gone = is_placeholder(row.text) or is_removal_notice(row.text)
        self.texts.append("" if is_gone else row.text)
        self.quoted.append(() if is_gone else row.quoted)
        if self.label is None:
            self.label = label

    @property
    def source(self) -> str:
        return self.first.where

    @property
    def status(self) -> str:
        return self.first.status

    @property
    def characters(self) -> int:
        return sum(map(len, self.texts))

    @property
    def raw_text(self) -> str:
        return BETWEEN_ROWS.join(self.texts)

    @property
    def text_for_offsets(self) -> str:
        """The raw text, with spaces in place of its quotations if those are left out."""
        return self.cleaning.for_offsets(self._raw_texts())

    def quoted_spans(self) -> list[Span]:
        """Return where ``raw_text`` quotes someone, whether or not that is left out."""
        spans, at = [], 0
        for row in self._raw_texts():
            spans += [(at + start, at + end) for start, end in self.cleaning.find_quotations(row)]
            at += len(row.text) + len(BETWEEN_ROWS)
        return spans

    def finish(self, min_words: int) -> Document:
        row, rows = self.first, len(self.texts)
        time = encodable(row.date.strip()) if rows == 1 else ""
        bare = Document(
            self.id,
            "",
            0,
            self.label,
            row.status,
            row.reason,
            row.where,
            rows,
            self.author,
            time or None,
        )
        if row.status != "ok":
            return bare
        return with_text(bare, self._raw_texts(), min_words, self.cleaning)

    def _raw_texts(self) -> list[RawText]:
        return [RawText(*row) for row in zip_longest(self.texts, self.quoted)]


@lru_cache(maxsize=1024)
def author_of(cell: str) -> str | None:
    # A Mac and a PC may spell one accented name with different code points.
    author = unicodedata.normalize("NFC", encodable(cell.strip()))
    return None if is_nobody(author) or is_placeholder(author) else author


def encodable(value: str) -> str:
    """Return the value with lone surrogates escaped. JSON allows them, and no output file does."""
    return value.encode(errors="backslashreplace").decode()
