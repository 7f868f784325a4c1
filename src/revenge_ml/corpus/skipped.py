"""Account for the documents that were left out."""

import logging
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from revenge_ml.corpus.document import Document
from revenge_ml.errors import UserError
from revenge_ml.output import STANDARD, write_csv

log = logging.getLogger(__name__)

_OTHER_LANGUAGES = (
    "other languages need --reader multilingual, or a model trained with features=dimensions "
    "features.reader=multilingual"
)
_REMEDIES = {
    "too_short": "Lower --min-words for short texts.",
    "empty": "Check that --text-column names the column of texts.",
    "no_text": "Check that --text-column names the column of texts.",
    "only_quoted": "To score quotations too, add --quotes keep.",
    "filtered": "Loosen --gender, --min-age or --max-age.",
    "too_long": "Split the texts, or add --no-merge-authors.",
    "unknown_language": "Translate the texts first.",
    "low_coverage": "The word vectors know too few of their words; try revenge-ml scan.",
}


def count_statuses(skipped: Iterable[Document]) -> str:
    """Return how many of these documents have each status, in words for a message."""
    return describe_statuses(Counter(document.status for document in skipped))


def describe_statuses(statuses: Counter[str]) -> str:
    """Return the counts in words for a message, the commonest status first.

    >>> describe_statuses(Counter(empty=1, too_short=12))
    '12 too_short, 1 empty'
    """
    counts = ", ".join(f"{count:,} {status}" for status, count in statuses.most_common())
    return f"{counts}; {_OTHER_LANGUAGES}" if statuses["not_english"] else counts


def write_skipped(path: Path, skipped: Iterable[Document]) -> Path:
    """Return ``path``, after writing there a CSV row for each skipped document."""
    rows = (
        (document.id, document.label, document.status, document.reason, document.source)
        for document in skipped
    )
    return write_csv(path, ["id", "label", "status", "reason", "source"], rows)


def require_scored(statuses: Counter[str], listed_in: Path | None = None) -> None:
    """Refuse to succeed if no text has a score. ``listed_in`` is the file with their statuses.

    A text that --quick passed over was looked at, so it is a result if all were.
    """
    statuses = +statuses
    if statuses["ok"] or statuses["passed_over"]:
        return
    sentences = [f"No text could be scored: {describe_statuses(statuses) or 'there are none'}."]
    remedies = (_REMEDIES[status] for status, _ in statuses.most_common() if status in _REMEDIES)
    sentences += list(remedies)[:1]
    if listed_in and listed_in != STANDARD:
        sentences.append(f"{listed_in} has the status of each.")
    raise UserError(" ".join([*sentences, "See what was read with revenge-ml inspect."]))


def warn_unscored(statuses: Counter[str]) -> None:
    """Log a warning that counts the texts without a score, if there are any."""
    if unscored := Counter({status: n for status, n in statuses.items() if n and status != "ok"}):
        log.warning("Not scored: %s. See the status column.", describe_statuses(unscored))
