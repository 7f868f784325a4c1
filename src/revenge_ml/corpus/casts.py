"""A screenplay -> one document for each speaker."""

import difflib
import logging
from collections.abc import Sequence
from pathlib import Path

from revenge_ml.corpus.document import Document, make_document
from revenge_ml.errors import UserError, no_such_path
from revenge_ml.formats.decoding import read_text
from revenge_ml.formats.files import walk
from revenge_ml.formats.records import Source, some
from revenge_ml.formats.screenplay.characters import SCREENPLAY_SUFFIXES, speeches_by_character
from revenge_ml.formats.screenplay.fountain import speaker_name

log = logging.getLogger(__name__)


def speaker_document(path: Path, name: str, min_words: int = 100) -> Document:
    """Return all that one character says as a document. The name may be in any letter case."""
    return find_speaker(speakers(path, min_words), name)


def speakers(path: Path, min_words: int = 100, encoding: str | None = None) -> list[Document]:
    """Return a document for each speaker, most words first. ``rows`` counts the speaker's cues."""
    path = Path(path).expanduser()
    said, doubts = _speeches(path, encoding)
    if not said:
        raise UserError(
            f"No speakers were found in {path}. A screenplay has each name on a line of its own "
            "above the speech, or before it with a colon. For an ordinary text, leave out the "
            "speaker options."
        )
    if doubts:
        log.warning(
            "%s: %s. Compare --list-speakers with the script; if speech is missing, save the "
            "script as Fountain, or from a copy that keeps its layout.",
            path.name,
            "; ".join(doubts),
        )
    documents = (
        make_document(name, "\n".join(cues), min_words, source=path.name, rows=len(cues))
        for name, cues in said.items()
    )
    return sorted(documents, key=lambda document: -document.words)


def is_screenplay(path: Path, encoding: str | None, cues_of_a_lead: int = 5) -> bool:
    """Whether somebody in it speaks often."""
    try:
        said, _ = _speeches(path, encoding)
    except UserError:
        return False
    return any(len(cues) >= cues_of_a_lead for cues in said.values())


def same_speaker(written: str, other: str) -> bool:
    return speaker_name(written) == speaker_name(other)


def _speeches(path: Path, encoding: str | None) -> tuple[dict[str, list[str]], list[str]]:
    """What each speaker says, cue by cue, and the doubts about it."""
    return speeches_by_character(_read(path, encoding), path.suffix.lower())


def find_speaker(cast: Sequence[Document], name: str) -> Document:
    """The speaker of that name, or an error that lists the others."""
    wanted = speaker_name(name)
    if found := next((speaker for speaker in cast if same_speaker(speaker.id, name)), None):
        return found
    names = list(
        dict.fromkeys(speaker.id for speaker in sorted(cast, key=lambda speaker: -speaker.words))
    )
    spelt = {speaker_name(known): known for known in names}
    near = difflib.get_close_matches(wanted, spelt, n=1)
    guess = f" Did you mean {spelt[near[0]]}?" if near else ""
    raise UserError(
        f"Nobody called '{name}' speaks.{guess} Choose from: {some(names, 30)}. "
        "revenge-ml profile --list-speakers shows all, with their cues and words."
    )


def _read(path: Path, encoding: str | None) -> str:
    if not path.exists():
        raise no_such_path(path)
    if not path.is_file() or path.suffix.lower() not in SCREENPLAY_SUFFIXES:
        raise UserError(
            f"{path} cannot be read as a screenplay. Name a file saved as "
            f"{', '.join(SCREENPLAY_SUFFIXES)}."
        )
    text = ""
    for source in walk(path, SCREENPLAY_SUFFIXES):
        assert isinstance(source, Source)
        text = read_text(source, encoding)
        for warning in source.report.warnings:
            log.warning("%s: %s.", source.name, warning)
    return text
