"""A cleaned text, and whether it can be scored."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from revenge_ml.corpus.text.cleaning import count_words
from revenge_ml.corpus.text.language import (
    NO_LANGUAGE,
    READABLE,
    in_another_script,
    language_of,
    other_language,
    other_language_by_its_words,
    other_language_of_few_words,
)
from revenge_ml.corpus.text.own_words import Cleaning, Quotation, RawText
from revenge_ml.corpus.text.scripts import count_words_in_any_script
from revenge_ml.formats.limits import MAX_DOCUMENT_CHARS, too_long_reason
from revenge_ml.formats.stand_ins import is_removal_notice

_WAY_FORWARD = "the reader multilingual reads other languages"
_OF_LANGUAGE_OR_LENGTH = ("ok", "not_english", "too_short")
_ONLY_QUOTED = "only quoted: all of it is a quotation; --quotes keep scores that"
_NO_LETTERS = "no text: only numbers or symbols"


@dataclass(frozen=True)
class Document:
    """One text, or all the texts of one author.

    ``status`` is ``"ok"`` or a stable code (``empty``, ``too_short``, ``too_long``,
    ``not_english``, ``unknown_language``, ``no_text``, ``only_quoted``, ``unreadable``,
    ``filtered``) that ``reason`` puts into words. ``source`` says where the first of its ``rows``
    input rows stands. ``time`` is its date as the input writes it. ``language`` is an ISO 639 code
    once ``in_any_language`` has found one, and ``min_words`` the length that it was held to.
    ``quotations`` were left out of ``text``.
    """

    id: str
    text: str
    words: int
    label: int | None = None
    status: str = "ok"
    reason: str = ""
    source: str = ""
    rows: int = 1
    author: str | None = None
    time: str | None = None
    language: str = ""
    min_words: int = field(default=0, compare=False, repr=False)
    quotations: tuple[Quotation, ...] = ()


def make_document(
    id: str,
    raw_text: object,
    min_words: int,
    *,
    label: int | None = None,
    source: str = "",
    rows: int = 1,
    author: str | None = None,
    cleaning: Cleaning | None = None,
) -> Document:
    """Return a text cleaned, with its status. A missing value (None, NaN, pandas' NA) is empty.

    >>> document = make_document("007", "Fish &amp; chips", min_words=5)
    >>> document.text, document.status, document.reason
    ('Fish & chips', 'too_short', 'too short: 3 of the 5 words needed')
    """
    raw = _as_text(raw_text)
    bare = Document(id, "", 0, label, source=source, rows=rows, author=author)
    texts = [RawText("" if is_removal_notice(raw) else raw)]
    return with_text(bare, texts, min_words, cleaning or Cleaning())


def with_text(
    bare: Document, texts: Sequence[RawText], min_words: int, cleaning: Cleaning
) -> Document:
    """Return the document with these texts joined and cleaned, and with its status."""
    # Before joining: a compressed table can repeat one long text any number of times.
    length = sum(len(raw.text) for raw in texts)
    if length <= MAX_DOCUMENT_CHARS:
        text, quotations = cleaning.own_words(texts)
        length = len(text)  # cleaning can lengthen a text a little
    if length > MAX_DOCUMENT_CHARS:
        return replace(bare, status="too_long", reason=too_long_reason(length))
    words = count_words(text)
    if quotations and not text:
        status, reason = "only_quoted", _ONLY_QUOTED
    else:
        status, reason = _status(text, words, min_words)
    return replace(
        bare,
        text=text,
        words=words,
        status=status,
        reason=reason,
        min_words=min_words,
        quotations=quotations,
    )


def _as_text(value: object) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, bytes):
        return value.decode(errors="replace")
    # By their spelling, which spares importing pandas for its NA and NaT.
    text = str(value)
    return "" if text in ("None", "nan", "<NA>", "NaT") else text


def _status(text: str, words: int, min_words: int) -> tuple[str, str]:
    if not text:
        return "empty", "empty: no text, or a deleted one"
    # Before the length: Chinese has no spaces, and would pass for a very short text.
    if in_another_script(text):
        reason = f"not English: most letters are not in the Latin alphabet; {_WAY_FORWARD}"
        return "not_english", reason
    if words < min_words:
        return "too_short", _too_short(words, min_words)
    if language := other_language(text):
        return "not_english", _not_english(language)
    return "ok", ""


def _too_short(words: int, min_words: int) -> str:
    return f"too short: {words} of the {min_words} words needed"


def _not_english(language: str) -> str:
    if language == NO_LANGUAGE:
        return "not English: it reads as no language"
    return f"not English: it reads as the language '{language}'; {_WAY_FORWARD}"


def recheck_short(document: Document, by_its_words: bool = True) -> Document:
    """Return the document, with a new status if it has no letters or is not English.

    For a reader of one-line messages, which the usual checks let through whatever they hold.
    Without ``by_its_words`` it lets through more, as the first release did.
    """
    if document.status != "ok":
        return document
    if not any(map(str.isalpha, document.text)):
        return replace(document, status="no_text", reason=_NO_LETTERS)
    language = other_language_of_few_words(document.text)
    if by_its_words and not language:
        language = other_language_by_its_words(document.text)
    if language:
        return replace(document, status="not_english", reason=_not_english(language))
    return document


def in_any_language(document: Document) -> Document:
    """Return the document with its language, and its length and status for the multilingual reader.

    >>> document = in_any_language(make_document("1", "我想回家。", min_words=2))
    >>> document.status, document.language, document.words
    ('ok', 'zh', 2)
    """
    was_checked = bool(document.language)
    if was_checked or not document.text or document.status not in _OF_LANGUAGE_OR_LENGTH:
        return document
    words, language = count_words_in_any_script(document.text), language_of(document.text)
    status, reason = "ok", ""
    if not any(map(str.isalpha, document.text)):
        status, reason, language = "no_text", _NO_LETTERS, ""
    elif words < document.min_words:
        status, reason = "too_short", _too_short(words, document.min_words)
    elif language == NO_LANGUAGE:
        status, reason, language = "no_text", "no text: it reads as no language", ""
    elif language and language not in READABLE:
        status = "unknown_language"
        reason = f"no reader knows its language, which seems to be '{language}'; translate it"
    return replace(document, words=words, language=language, status=status, reason=reason)


Check = Callable[[Document], Document]
CHECKS_OF_READERS: tuple[Check, ...] = (
    recheck_short,
    partial(recheck_short, by_its_words=False),
    in_any_language,
)
"""Each way in which a reader decides what it can score. The default reader's comes first."""
