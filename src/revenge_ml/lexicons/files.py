"""Read word lists."""

import logging
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from revenge_ml.corpus import Source, some
from revenge_ml.errors import UserError
from revenge_ml.lexicons.lexicon import Lexicon
from revenge_ml.lexicons.liwc import read_dic
from revenge_ml.lexicons.matching import is_entry
from revenge_ml.lexicons.review_files import decisions
from revenge_ml.lexicons.tables import TABLE_SUFFIXES, Table, heading, open_files, read_table
from revenge_ml.locations import shipped

log = logging.getLogger(__name__)

_SUFFIXES = (*TABLE_SUFFIXES, ".dic")
_STEM_HEADINGS = ("stem", "stems")
_WORD_HEADINGS = ("word", "words", "term", "terms", *_STEM_HEADINGS)
_LIST_HEADINGS = ("category", "list", "lexicon", "dimension", "theme", "construct")
# The Grievance Dictionary does not say that its "words" are stems, but these columns give it away.
_GRIEVANCE = {"category", "word", "meanrating"}
_NUMBER = re.compile(r"[+-]?\d*[.,]?\d+")

_Lists = dict[str, list[str]]


def load_lexicons(path: Path | None = None) -> list[Lexicon]:
    """The lists in a file or folder, by name; without a path, the eleven that ship."""
    path = (path or shipped("lexicons")).expanduser()
    found: dict[str, tuple[Lexicon, str]] = {}
    for source in open_files(path, _SUFFIXES):
        for lexicon in _read(source):
            if (key := lexicon.name.casefold()) in found:
                raise UserError(
                    f"Two word lists are named '{lexicon.name}', in {found[key][1]} and "
                    f"{source.name}. Rename or remove one."
                )
            found[key] = lexicon, source.name
    if not found:
        raise UserError(
            f"There are no word lists at {path}. Name a file in one of {', '.join(_SUFFIXES)}, "
            "or a folder of them."
        )
    return [found[key][0] for key in sorted(found)]


def _read(source: Source) -> Iterator[Lexicon]:
    stemmed = False
    if source.suffix == ".dic":
        lists = read_dic(source)
    else:
        table, name = read_table(source, _WORD_HEADINGS), Path(source.stem).name
        accepted = _accepted(table)
        if table.header:
            lists = _by_row(table, accepted, name)
            headings = set(map(heading, table.header))
            stemmed = headings >= _GRIEVANCE or not headings.isdisjoint(_STEM_HEADINGS)
        else:
            lists = _by_column(table, name, plain=source.suffix == ".txt")
    if not lists:
        raise UserError(f"{source.name} has no words. Add some, or remove the file.")
    for name, entries in lists.items():
        yield Lexicon(name, _words(entries, f"The list '{name}' in {source.name}"), stemmed)


def _accepted(table: Table) -> set[int]:
    decided = decisions(table)
    accepted = {number for number, decision in decided.items() if decision}
    if decided and not accepted:
        raise UserError(
            f"{table.name} has no accepted word. Write accept in its decision column beside each "
            "word that belongs, or remove the file."
        )
    if undecided := [str(number) for number, decision in decided.items() if decision is None]:
        log.warning(
            "%s: undecided words are left out (row %s). Write accept or reject beside each.",
            table.name,
            some(undecided),
        )
    return accepted


def _by_row(table: Table, accepted: set[int], name: str) -> _Lists:
    """One list, or the long form in which a column names each word's list."""
    word, category = table.column(_WORD_HEADINGS), table.column(_LIST_HEADINGS)
    assert word is not None
    lists: _Lists = defaultdict(list)
    rulings: dict[tuple[str, str], int] = {}
    for number, cells in table.rows.items():
        if not cells[word] or cells == table.header:
            continue
        owner = name if category is None else cells[category]
        if not owner:
            raise UserError(f"{table.name} row {number} names no list for its word. Fill it in.")
        earlier = rulings.setdefault((owner, cells[word].lower()), number)
        if (earlier in accepted) != (number in accepted):
            raise UserError(
                f"{table.name} decides '{cells[word]}' differently in rows {earlier} and "
                f"{number}. Delete one of them."
            )
        lists[owner] += [cells[word]] if number in accepted else []
    if category is None and len(table.header) > 1 and len(rulings) < 0.9 * len(table.rows):
        log.warning(
            "%s repeats many words, and is read as one list. If a column names the list of each "
            "word, head it 'category'.",
            table.name,
        )
    return lists


def _by_column(table: Table, name: str, plain: bool) -> _Lists:
    """A table with no 'word' heading: a bare list, or a column for each list."""
    columns = [column for column in zip(*table.rows.values(), strict=True) if any(column)]
    if len(columns) < 2 or (plain and table.delimiter != "\t"):
        entries = [cell for cells in table.rows.values() for cell in cells if cell]
        if entries and not plain:
            log.warning("%s has no 'word' heading, so '%s' is a word too.", table.name, entries[0])
        return {name: [part for entry in entries for part in re.split("[,;]", entry)]}
    lists: _Lists = {}
    for title, *cells in columns:
        entries = list(filter(None, cells))
        numbers = sum(bool(_NUMBER.fullmatch(entry)) for entry in entries)
        if not title or max(numbers, len(entries) - len(set(entries))) > len(entries) / 2:
            raise UserError(
                f"{table.name} is not a column of words for each list, with the names in the "
                "first row. Make it so, or head its column of words 'word', "
                "and a column that names their lists 'category'."
            )
        if title in lists:
            raise UserError(f"{table.name} has two columns named '{title}'. Rename or remove one.")
        lists[title] = entries
    return lists


def _words(entries: list[str], where: str) -> tuple[str, ...]:
    composed = (unicodedata.normalize("NFKC", entry) for entry in entries)
    tidy = (" ".join(entry.lower().replace("\u2019", "'").split()) for entry in composed)
    unique = list(dict.fromkeys(filter(None, tidy)))
    if odd := [entry for entry in unique if not is_entry(entry)]:
        log.warning("%s: left out, being no word, phrase or final *: %s", where, some(odd))
    if len(odd) == len(unique):
        raise UserError(f"{where} has no words. Add or accept some, or remove the list.")
    return tuple(filter(is_entry, unique))
