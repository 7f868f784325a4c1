"""The distinct texts of an input. Copies are read once, and share their verdict."""

from collections.abc import Container, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property

from revenge_ml.corpus import (
    Check,
    Cleaning,
    Document,
    Draft,
    RawText,
    raw_spans,
    recheck_short,
)
from revenge_ml.estimation import is_blank
from revenge_ml.fingerprints import fingerprint
from revenge_ml.formats.records import Span
from revenge_ml.labels import text_fingerprint
from revenge_ml.review.marks import span_with_quotations, span_without_quotations


@dataclass
class Texts:
    """A text goes by its row here, and by its key, the fingerprint, in the verdicts.

    ``other_ids`` has the ids of texts that are in the input but not offered, by key.
    """

    documents: list[Document] = field(default_factory=list)
    keys: list[str] = field(default_factory=list)
    ids: list[list[str]] = field(default_factory=list)
    row_of: dict[str, int] = field(default_factory=dict)
    drafts: list[Draft] = field(default_factory=list)
    unusable: list[Document] = field(default_factory=list)
    other_ids: dict[str, list[str]] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.keys)

    @cached_property
    def fingerprint(self) -> str:
        return fingerprint(sorted(self.keys))

    def ids_of(self, key: str) -> list[str]:
        """Return the ids of a text's copies, or none if it has left the input."""
        return self.ids[self.row_of[key]] if key in self.row_of else self.other_ids.get(key, [])

    def left_out_for_quoting(self) -> list[str]:
        """Return the keys of the texts that are not offered, and had a quotation left out."""
        ids = {document.id for document in self.unusable if document.quotations}
        return [key for key, copies in self.other_ids.items() if copies[0] in ids]

    def stored_span(self, row: int, shown: Span) -> Span | None:
        """Return a coder's mark as a verdict holds it, which is the same under any ``--quotes``."""
        return span_with_quotations(shown, self.documents[row], self._as_stored(row))

    def shown_span(self, row: int, stored: Span) -> Span | None:
        """Return a verdict's mark in the document's text, or None if it lies in a quotation."""
        return span_without_quotations(stored, self.documents[row], self._as_stored(row))

    def raw_span(self, row: int, stored: Span) -> Span:
        """Return a verdict's mark in the text as the user has it."""
        draft, shown = self.drafts[row], self.shown_span(row, stored)
        if shown is None:
            return raw_spans(draft.raw_text, self._as_stored(row), [stored])[0]
        return raw_spans(draft.text_for_offsets, self.documents[row].text, [shown])[0]

    def _as_stored(self, row: int) -> str:
        """Return the text in which verdicts count: cleaned, with its quotations and no repairs."""
        raw = self.drafts[row].raw_text
        text, _ = Cleaning().own_words([RawText(raw)])
        return text or raw

    def add(self, key: str, document: Document, draft: Draft) -> None:
        if (row := self.row_of.setdefault(key, len(self))) == len(self):
            self.documents.append(document)
            self.keys.append(key)
            self.drafts.append(draft)
            self.ids.append([])
        self.ids[row].append(document.id)


def distinct_texts(drafts: Iterable[Draft], min_words: int, check: Check = recheck_short) -> Texts:
    """Return the texts that pass a reader's ``check``, for a ranked reading."""
    texts = Texts()
    for draft in drafts:
        document, key = check(draft.finish(min_words)), text_fingerprint(draft.raw_text)
        if document.status == "ok":
            texts.add(key, document, draft)
        else:
            texts.unusable.append(replace(document, text=""))
            texts.other_ids.setdefault(key, []).append(document.id)
    return texts


def texts_with_keys(drafts: Iterable[Draft], keys: Container[str]) -> Texts:
    """Return just these texts, whether or not they can be scored."""
    texts = Texts()
    for draft in drafts:
        if not is_blank(draft) and (key := text_fingerprint(draft.raw_text)) in keys:
            document = draft.finish(0)
            if not (document.text or document.quotations):
                document = replace(document, text=draft.raw_text)
            texts.add(key, document, draft)
    return texts
