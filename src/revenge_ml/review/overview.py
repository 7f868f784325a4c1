"""What the page shows beside the text: progress, past verdicts, search and disagreements."""

from collections.abc import Sequence
from itertools import islice

from revenge_ml.corpus import Document, count_statuses
from revenge_ml.formats import some
from revenge_ml.labels import Verdicts, agreement_in_words
from revenge_ml.report import without_markup
from revenge_ml.review.questions import wording
from revenge_ml.review.session import Session
from revenge_ml.review.texts import Texts

Listed = dict[str, object]
_FOUND, _EXCERPT, _NEARBY = 100, 160, 2000


def left_out(texts: Texts, verdicts: Verdicts) -> list[str]:
    said = []
    if gone := [verdicts.first(key).id[:40] for key in verdicts.texts if not texts.ids_of(key)]:
        said.append(
            f"Judged texts that have changed or left the input ({len(gone):,}): {some(gone)}. "
            "Their verdicts stay in the file, and the export lists them."
        )
    if texts.unusable:
        said.append(f"Not offered: {count_statuses(texts.unusable)}. revenge-ml inspect says why.")
    return said


def quoting(documents: Sequence[Document]) -> list[str]:
    """Return how many of the texts had a quotation, in words, if any did."""
    if count := sum(bool(document.quotations) for document in documents):
        return [
            f"{count:,} of the {len(documents):,} texts had a quotation, which is shown in grey. "
            "Judge only the writer's own words. If writers quote themselves, use --quotes keep."
        ]
    return []


def progress(session: Session) -> Listed:
    with session.lock:
        return {
            "coder": session.options.coder,
            "blind": session.options.blind,
            "question": wording(session.question),
            **session.progress(),
        }


def past(session: Session) -> Listed:
    with session.lock:
        own = list(session.own().items())
    rows = [_row(session, key, record.verdict, record.note) for key, record in reversed(own)]
    return {
        "said": [f"{len(rows):,} verdicts, the latest first. Open one to change it."],
        "rows": rows,
    }


def search(session: Session, query: str) -> Listed:
    """Texts that hold every word of the query, in their id, their text or the coder's note."""
    with session.lock:
        own = session.own()
    words, texts = query.lower().split(), session.texts

    def matches(row: int) -> bool:
        note = own[key].note if (key := texts.keys[row]) in own else ""
        whole = "\n".join([*texts.ids[row], note, texts.documents[row].text]).lower()
        return all(word in whole for word in words)

    rows = []
    for row in islice(filter(matches, range(len(texts) if words else 0)), _FOUND + 1):
        key, start = texts.keys[row], texts.documents[row].text.lower().find(words[0])
        rows.append(
            _row(session, key, own[key].verdict if key in own else "", "", max(0, start - 40))
        )
    count = f"The first {_FOUND}" if len(rows) > _FOUND else f"{len(rows)} found,"
    return {"said": [f"{count} in the order of the input."], "rows": rows[:_FOUND]}


def coders_answers(texts: Texts, verdicts: Verdicts) -> dict[str, dict[str, str]]:
    """For each judged text of this input, what each coder said."""
    return {key: verdicts.answers(key) for key in verdicts.texts if key in texts.row_of}


def disagreements(session: Session) -> Listed:
    verdicts = session.journal.verdicts
    with session.lock:
        session.journal.refresh()
        answers = coders_answers(session.texts, verdicts)
        differing = {
            key: verdicts.settlement(key) for key, by in answers.items() if len({*by.values()}) > 1
        }
    rows = [
        _row(
            session,
            key,
            f"settled: {settled.verdict}" if settled else "open",
            ", ".join(f"{coder}: {answer}" for coder, answer in answers[key].items()),
        )
        for key, settled in sorted(differing.items(), key=lambda pair: bool(pair[1]))
    ]
    return {"said": agreement_in_words(list(answers.values())), "rows": rows}


def _row(session: Session, key: str, verdict: str, note: str, start: int = 0) -> Listed:
    document = session.texts.documents[session.texts.row_of[key]]
    # Signs pair within a paragraph, so a long text need not be searched whole.
    first = max(start - _NEARBY, 0)
    nearby = document.text[first : start + _NEARBY]
    excerpt = (
        without_markup(nearby, start - first, start - first + _EXCERPT) or "(only a quotation)"
    )
    excerpt += "..." * (start + _EXCERPT < len(document.text))
    return {"key": key, "id": document.id, "verdict": verdict, "note": note, "excerpt": excerpt}
