"""Choosing authors by name: ``--speaker`` and ``--not-speaker``."""

import difflib
import logging
import unicodedata
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from pathlib import Path

from revenge_ml.corpus.authors.drafts import encodable
from revenge_ml.errors import UserError
from revenge_ml.formats.records import Row, Source, some
from revenge_ml.settings import ReadOptions, option_hint

log = logging.getLogger(__name__)

_MOST_NAMES, _LONGEST_NAME = 10_000, 80
# These rows may be anyone's, so they stay in the output with their status.
_UNREAD = ("unreadable", "too_long", "no_text")


class SpeakerChoice:
    """Which rows to read, with an account of those that were left out.

    ``left_out`` counts them by file.
    """

    def __init__(self, options: ReadOptions) -> None:
        self._wanted = {_spelling(name): name for name in options.speaker or ()}
        self._unwanted = {_spelling(name): name for name in options.not_speaker or ()}
        self.left_out: Counter[str] = Counter()
        self._others: Counter[str] = Counter()
        self._has_a_name: dict[str, bool] = {}

    def __bool__(self) -> bool:
        return bool(self._wanted or self._unwanted)

    def require_names(self, rows: Iterable[tuple[Source, Row]], path: Path) -> None:
        """Refuse a name that nobody has. It reads only until each has been seen."""
        missing, found = self._wanted | self._unwanted, Counter[str]()
        has_rows = False
        for source, row in rows:
            has_rows = True
            for spelling in _spellings(row, source):
                missing.pop(spelling, None)
            if not missing:
                return
            _count(found, row, source)
        if has_rows:  # an empty input has a refusal of its own
            raise UserError(_nobody_called(next(iter(missing.values())), found, path))

    def keeps(self, row: Row, source: Source) -> bool:
        """Return whether the row is to be read, and count it if it is not."""
        if row.status in _UNREAD and not row.author:
            return True
        spellings = _spellings(row, source)
        is_wanted = not spellings.isdisjoint(self._wanted)
        is_unwanted = not spellings.isdisjoint(self._unwanted)
        # It is no surprise if one day of a chat, or one part of a table, lacks somebody.
        if source.report.has_turns or "author" not in source.report.columns:
            has_a_name = is_wanted if self._wanted else is_unwanted
            self._has_a_name[source.name] = self._has_a_name.get(source.name) or has_a_name
        if (is_wanted or not self._wanted) and not is_unwanted:
            return True
        self.left_out[source.name] += 1
        _count(self._others, row, source)
        return False

    def account(self, rows: int, path: Path) -> None:
        """Say how many of the input's ``rows`` were left out, and whose. Refuse if all were."""
        if self.left_out.total() == rows:
            raise UserError(f"--not-speaker leaves nobody in {path}. Leave out fewer names.")
        if self.left_out:
            names = [name for name, _ in self._others.most_common()]
            counts = f"{self.left_out.total():,} of {rows:,} rows"
            log.info("Left out by speaker: %s (%s).", counts, some(names) or "with no speaker")
        # Someone who goes by another name in one file would be lost there, or scored.
        if without := [file for file, has_a_name in self._has_a_name.items() if not has_a_name]:
            names = list((self._wanted or self._unwanted).values())
            log.warning(
                "%s: nobody there is called %s, so %s is read. If they go by another name there, "
                "give that too.",
                some(without, 3),
                some(names, separator=" or "),
                "nothing" if self._wanted else "everything",
            )


@lru_cache(maxsize=1024)
def _spelling(name: str) -> str:
    return " ".join(unicodedata.normalize("NFC", name).casefold().split())


def _own_name(row: Row, source: Source) -> str:
    """Return the author without the file's name that keeps one "Respondent" from another."""
    return row.author.strip().removeprefix(f"{source.stem}:")


def _spellings(row: Row, source: Source) -> set[str]:
    return {_spelling(row.author), _spelling(_own_name(row, source))}


def _count(names: Counter[str], row: Row, source: Source) -> None:
    name = encodable(_own_name(row, source)[:_LONGEST_NAME])
    if name and (name in names or len(names) < _MOST_NAMES):
        names[name] += 1


def _nobody_called(name: str, found: Counter[str], path: Path) -> str:
    if not found:
        return (
            f"No speakers were found in {path}. If a column names them, say so with "
            f"{option_hint('author_column')}. In a transcript, start each turn with a name and a "
            "colon. For an ordinary text, leave out --speaker and --not-speaker."
        )
    spelt = {_spelling(known): known for known, _ in found.most_common()}
    near = [known for known in spelt if _spelling(name) in known.split()]
    near += difflib.get_close_matches(_spelling(name), spelt, n=1)
    guess = f" Did you mean {spelt[near[0]]}?" if near else ""
    listed = some([f'"{known}"' if "," in known else known for known in spelt.values()], 30)
    return f"Nobody called '{name}' speaks in {path}.{guess} Choose from: {listed}."
