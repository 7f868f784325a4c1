"""The texts or speakers that ``scan`` and ``profile`` read, each under a name of its own."""

import logging
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from revenge_ml.corpus.casts import find_speaker, is_screenplay, same_speaker, speakers
from revenge_ml.corpus.document import Document
from revenge_ml.corpus.reading import InputTexts, read
from revenge_ml.formats.screenplay.characters import FOUNTAIN_SUFFIXES
from revenge_ml.formats.speakers import is_role
from revenge_ml.settings import ReadOptions

log = logging.getLogger(__name__)

_EVERYONE = {"speaker": None, "not_speaker": None}
_MOST_ACTION_IN_A_TRANSCRIPT = 0.1


def read_subjects(path: Path, options: ReadOptions) -> InputTexts | list[Document]:
    """Return the named characters of a screenplay, or else the documents at the path."""
    if _chooses_characters(path, options):
        return _read_characters([path], options)
    return with_turns_joined(read(path, options))


def with_turns_joined(reading: InputTexts) -> InputTexts:
    """Return the reading, with one document for each speaker chosen from a transcript."""
    options = reading.options
    if not options.speakers_named or "merge_authors" in options.model_fields_set:
        return reading
    if not reading.first_with_authors().has_turns:
        return reading
    return read(reading.path, options.model_copy(update={"merge_authors": True}))


def read_texts(paths: Sequence[Path], options: ReadOptions) -> list[Document]:
    """Return the named characters of these screenplays, or else every document at the paths."""
    if all(_chooses_characters(path, options) for path in paths):
        return _read_characters(paths, options)
    found = []
    for path in dict.fromkeys(paths):
        documents = list(reading := read(path, options))
        found += [(path, document) for document in documents]
        if reading.files[0].format == "txt" and is_screenplay(path, options.encoding):
            log.warning(
                "%s looks like a screenplay, but is read as one text. Choose characters with "
                "--speaker NAME; --list-speakers shows them.",
                path,
            )
    return _named_apart(found)


def _chooses_characters(path: Path, options: ReadOptions) -> bool:
    """Return whether --speaker is meant for a screenplay, and not an interview, chat or table."""
    wants_turns = "merge_authors" in options.model_fields_set and not options.merge_authors
    if not options.speaker or options.not_speaker or wants_turns:
        return False
    if path.suffix.lower() != ".txt" or path.is_dir():
        return path.suffix.lower() in FOUNTAIN_SUFFIXES
    reading = read(path, options.model_copy(update=_EVERYONE))
    file = reading.first_with_authors()
    if not file.has_turns:
        return file.format == "txt"
    turns = [row for _, row in reading.quiet_rows()]
    roles = {turn.author for turn in turns if is_role(turn.author)}
    # One initial, such as Q, may be a character's name.
    if len(roles) > 1 or any(len(role) > 1 for role in roles) or any(turn.date for turn in turns):
        return False
    if not is_screenplay(path, options.encoding, cues_of_a_lead=1):
        return False
    spoken = sum(speaker.words for speaker in speakers(path, 0, options.encoding))
    written = sum(len(turn.text.split()) for turn in turns)
    if written - spoken > _MOST_ACTION_IN_A_TRANSCRIPT * written:
        log.warning(
            "%s is read as a screenplay, in which %s words are taken for action and left out. If "
            "it is an interview, leave out the interviewer with --not-speaker instead.",
            *(path, f"{written - spoken:,}"),
        )
    return True


def _read_characters(paths: Sequence[Path], options: ReadOptions) -> list[Document]:
    """Return each named character's speech, from every screenplay that has one of that name."""
    casts = {path: speakers(path, options.min_words, options.encoding) for path in paths}
    everyone = [document for cast in casts.values() for document in cast]
    chosen = dict.fromkeys(find_speaker(everyone, name).id for name in options.speaker or ())
    found = [
        (path, speaker)
        for name in chosen
        for path in casts
        for speaker in casts[path]
        if same_speaker(speaker.id, name)
    ]
    for path, speaker in found:
        cues, words = f"{speaker.rows:,}", f"{speaker.words:,}"
        log.info("%s in %s: %s cues, %s words.", speaker.id, path, cues, words)
    for path in casts.keys() - {path for path, _ in found}:
        log.warning("None of these characters speaks in %s; see --list-speakers.", path)
    return _named_apart(found)


def _named_apart(found: list[tuple[Path, Document]]) -> list[Document]:
    uses = Counter(document.id for _, document in found)
    return [
        replace(document, id=f"{document.id} ({path})") if uses[document.id] > 1 else document
        for path, document in found
    ]
