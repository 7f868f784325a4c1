"""What each character of a screenplay says."""

import re
from collections import defaultdict
from collections.abc import Iterator

from revenge_ml.formats.decoding import read_text
from revenge_ml.formats.records import SCREENPLAY, Row, Source
from revenge_ml.formats.registry import Format, single_text
from revenge_ml.formats.screenplay.fountain import fountain_speeches, speaker_name
from revenge_ml.formats.screenplay.plain_text import plain_text_speeches
from revenge_ml.formats.speakers import is_role
from revenge_ml.formats.tables.columns import ColumnFinder

FOUNTAIN_SUFFIXES = (".fountain", ".spmd")
SCREENPLAY_SUFFIXES = (".txt", *FOUNTAIN_SUFFIXES)
_PARENTHETICAL = re.compile(r"\([^()]*\)")
# Speech is about two fifths of the words of a screenplay, and very seldom as little as this.
_LEAST_SPOKEN = 0.15


def speeches_by_character(script: str, suffix: str) -> tuple[dict[str, list[str]], list[str]]:
    """Return what each speaker says, cue by cue, and the doubts about it."""
    text = script.replace("\0", "")
    if suffix in FOUNTAIN_SUFFIXES:
        speeches, doubts = list(fountain_speeches(text.splitlines())), list[str]()
    else:
        speeches, doubts = plain_text_speeches(text.splitlines())
    said, names, spoken = defaultdict(list), dict[str, str](), 0
    for name, speech in speeches:
        if words := _PARENTHETICAL.sub(" ", " ".join(speech)).split():
            speaker = speaker_name(name)
            said[speaker].append(" ".join(words))
            spoken += len(words)
            # Capitals, if the script has the name so anywhere; else its first spelling.
            names[speaker] = name if name == speaker else names.get(speaker, name)
    if (share := spoken / max(1, len(text.split()))) < _LEAST_SPOKEN:
        doubts.append(f"only {share:.0%} of its words could be assigned to a speaker")
    return {names[speaker]: cues for speaker, cues in said.items()}, doubts


def character_rows(whole: Row, source: Source, finder: ColumnFinder) -> list[Row]:
    """Return a row for each speech, or none unless the user has named one of the characters.

    A story can look like a screenplay, and its narration would then be lost.
    """
    names = finder.options.speakers_named
    if not names or source.suffix not in SCREENPLAY_SUFFIXES:
        return []
    said, doubts = speeches_by_character(whole.text, source.suffix)
    characters = {speaker_name(name) for name in names if not is_role(name)}
    if source.suffix == ".txt" and characters.isdisjoint(map(speaker_name, said)):
        return []
    source.report.format = SCREENPLAY
    for doubt in doubts:
        source.report.warn(doubt)
    prefix = "" if source.is_alone else f"{source.stem}:"
    if finder.options.merge_authors:  # Blank lines between speeches would make other passages.
        said = {name: ["\n".join(speeches)] for name, speeches in said.items()}
    return [
        Row(f"{source.name} cue {number} of {name}", speech, author=prefix + name)
        for name, speeches in said.items()
        for number, speech in enumerate(speeches, 1)
    ]


def _read_fountain(source: Source, finder: ColumnFinder) -> Iterator[Row]:
    (whole,) = single_text(read_text)(source, finder)
    yield from character_rows(whole, source, finder) or [whole]


def _has_names(source: Source, finder: ColumnFinder) -> bool:
    return bool(finder.options.speakers_named)


FORMATS = [Format(FOUNTAIN_SUFFIXES, _read_fountain, recognises=_has_names)]
