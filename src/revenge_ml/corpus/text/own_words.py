"""The rows of a document as the user has them -> the cleaned words of its writer."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, Self

from revenge_ml.corpus.text.cleaning import clean
from revenge_ml.corpus.text.quotations import blanked, quoted_spans, without_marks
from revenge_ml.corpus.text.repairs import repaired, with_line_breaks
from revenge_ml.formats.records import Span
from revenge_ml.settings import Quotes, ReadOptions

BETWEEN_ROWS = "\n\n"


class Quotation(NamedTuple):
    """Someone else's words, which stood before the character ``at`` of a document's text."""

    at: int
    text: str


class RawText(NamedTuple):
    """One row's text. ``quoted`` is where it quotes someone, or None if that is not yet known."""

    text: str
    quoted: tuple[Span, ...] | None = None


class Cleaning(NamedTuple):
    """The reading options that change a text. The defaults are how the earliest models read."""

    quotes: Quotes = "keep"
    repair: bool = False

    @classmethod
    def of(cls, options: ReadOptions) -> Self:
        return cls(options.quotes, options.repair)

    def find_quotations(self, row: RawText) -> tuple[Span, ...]:
        """Return where the row quotes someone, whether or not that is to be left out."""
        return quoted_spans(self._lined(row.text)) if row.quoted is None else row.quoted

    def own_words(self, rows: Sequence[RawText]) -> tuple[str, tuple[Quotation, ...]]:
        """Return the cleaned text of these rows, and the quotations that were left out of it.

        >>> Cleaning("drop").own_words([RawText("Hello.\\n&gt; Tea?\\nYes, please.")])
        ('Hello.\\n\\nYes, please.', (Quotation(at=8, text='Tea?'),))
        """
        paragraphs: list[str] = []
        quotations, length = [], 0
        for own, quoted in self._stretches(rows):
            if text := self._cleaned(own):
                paragraphs.append(text)
                length += len(text) + len(BETWEEN_ROWS)
            if words := self._cleaned([without_marks(quoted)]) if quoted else "":
                quotations.append(Quotation(length, words))
        text = BETWEEN_ROWS.join(paragraphs)
        return text, tuple(Quotation(min(at, len(text)), words) for at, words in quotations)

    def for_offsets(self, rows: Sequence[RawText]) -> str:
        """Return the rows joined, with spaces for what is not read, for ``raw_spans`` to search."""
        return BETWEEN_ROWS.join(
            blanked(self._lined(row.text), self._left_out(row)) for row in rows
        )

    def _stretches(self, rows: Sequence[RawText]) -> Iterator[tuple[list[str], str]]:
        """Yield each run of the writer's own words, with the quotation that ends it."""
        own: list[str] = []
        for row in rows:
            text, done = self._lined(row.text), 0
            for start, end in self._left_out(row):
                yield [*own, text[done:start]], text[start:end]
                own, done = [], end
            own.append(text[done:])
        yield own, ""

    def _left_out(self, row: RawText) -> tuple[Span, ...]:
        return self.find_quotations(row) if self.quotes == "drop" else ()

    def _lined(self, text: str) -> str:
        return with_line_breaks(text) if self.repair else text

    def _cleaned(self, texts: list[str]) -> str:
        return clean(BETWEEN_ROWS.join(map(repaired, texts) if self.repair else texts))
