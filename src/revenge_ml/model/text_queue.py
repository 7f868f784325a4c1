"""Keep each text as it was given, until its result comes back from a scorer that reads ahead."""

from collections import deque
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from revenge_ml.corpus import Document, Draft, InputTexts


class GivenText(NamedTuple):
    """A whole text after cleaning, and with each character where the user has it."""

    cleaned: str
    raw: str


class TextQueue:
    """A stream of documents that keeps their raw texts until their results arrive.

    Iterate once for the documents, and call ``pop`` once for each result, in the same order.
    """

    def __init__(self, source: InputTexts | Iterable[Draft | Document], min_words: int) -> None:
        self._items = source.drafts() if isinstance(source, InputTexts) else source
        self._min_words = min_words
        self._waiting: deque[GivenText] = deque()

    def __iter__(self) -> Iterator[Document]:
        for item in self._items:
            if isinstance(item, Draft):
                document = item.finish(self._min_words)
                raw = item.text_for_offsets if document.text else ""
            else:
                document, raw = item, item.text
            self._waiting.append(GivenText(document.text, raw))
            yield document

    def pop(self) -> GivenText:
        """Return the text of the earliest document that is still waiting."""
        return self._waiting.popleft()
