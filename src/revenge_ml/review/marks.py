"""Move a coder's mark between a document's text and a form of it that has its quotations.

A reply may repeat the words that it quotes. So the quotations are put back before the two are
matched, or a mark on the reply could land on the quotation.
"""

from revenge_ml.corpus import Document, moved_span
from revenge_ml.formats.records import Span


def span_with_quotations(span: Span, document: Document, with_quotations: str) -> Span | None:
    """Return where a span of the document's text lies in the text that has its quotations."""
    whole, inserted = _put_back(document)
    start, end = span
    for first, last in inserted:
        start += (last - first) * (first <= start)
        end += (last - first) * (first < end)
    return moved_span((start, end), whole, with_quotations)


def span_without_quotations(span: Span, document: Document, with_quotations: str) -> Span | None:
    """Return where a span lies in the document's text, or None if all of it is quoted."""
    whole, inserted = _put_back(document)
    if not (moved := moved_span(span, with_quotations, whole)):
        return None
    start, end = (
        edge - sum(min(edge, last) - first for first, last in inserted if first < edge)
        for edge in moved
    )
    return (start, end) if document.text[start:end].strip() else None


def _put_back(document: Document) -> tuple[str, list[Span]]:
    """Return the text with its quotations where they stood, and their spans in it."""
    whole, inserted, done = "", [], 0
    for at, quoted in document.quotations:
        whole += document.text[done:at]
        inserted.append((len(whole), len(whole) + len(quoted) + 2))
        whole += f"\n{quoted}\n"
        done = at
    return whole + document.text[done:], inserted
