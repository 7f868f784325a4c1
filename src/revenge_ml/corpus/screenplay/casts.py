"""A screenplay -> one document for each speaker."""

import difflib
import logging
import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from revenge_ml.corpus.decoding import read_text
from revenge_ml.corpus.document import Document, make_document
from revenge_ml.corpus.files import walk
from revenge_ml.corpus.records import Source, some
from revenge_ml.corpus.screenplay.fountain import fountain_speeches, speaker_name
from revenge_ml.corpus.screenplay.typescript import typescript_speeches
from revenge_ml.errors import UserError

log = logging.getLogger(__name__)

FOUNTAIN_SUFFIXES = (".fountain", ".spmd")
_SUFFIXES = (".txt", *FOUNTAIN_SUFFIXES)
_PARENTHETICAL = re.compile(r"\([^()]*\)")


def speaker_document(path: Path, name: str, min_words: int = 100) -> Document:
    """All that one character says. The name may be in any letter case."""
    return find_speaker(speakers(path, min_words), name)


def speakers(path: Path, min_words: int = 100, encoding: str | None = None) -> list[Document]:
    """A document for each speaker, most words first. ``rows`` counts the speaker's cues."""
    path = Path(path).expanduser()
    lines = _read(path, encoding).replace("\0", "").splitlines()
    parse = fountain_speeches if path.suffix.lower() in FOUNTAIN_SUFFIXES else typescript_speeches
    said = defaultdict(list)
    for name, speech in parse(lines):
        if words := _PARENTHETICAL.sub(" ", " ".join(speech)).split():
            said[name].append(" ".join(words))
    if not said:
        raise UserError(
            f"No speakers were found in {path}. A screenplay has each name in capitals on a line "
            "of its own, above the speech. For an ordinary text, leave out the speaker options."
        )
    documents = (
        make_document(name, "\n".join(cues), min_words, source=path.name, rows=len(cues))
        for name, cues in said.items()
    )
    return sorted(documents, key=lambda document: -document.words)


def find_speaker(cast: Sequence[Document], name: str) -> Document:
    """The speaker of that name, or an error that lists the others."""
    wanted = speaker_name(name)
    if found := next((one for one in cast if one.id == wanted), None):
        return found
    names = list(dict.fromkeys(one.id for one in sorted(cast, key=lambda one: -one.words)))
    near = difflib.get_close_matches(wanted, names, n=1)
    guess = f" Did you mean {near[0]}?" if near else ""
    raise UserError(
        f"Nobody called '{name}' speaks.{guess} Choose from: {some(names, 30)}. "
        "revenge-ml profile --list-speakers shows all, with their cues and words."
    )


def _read(path: Path, encoding: str | None) -> str:
    if not path.exists():
        raise UserError(f"{path} does not exist. Check the path; it is taken from {Path.cwd()}.")
    if not path.is_file() or path.suffix.lower() not in _SUFFIXES:
        raise UserError(
            f"{path} cannot be read as a screenplay. Name a file saved as {', '.join(_SUFFIXES)}."
        )
    text = ""
    for source in walk(path, _SUFFIXES):
        assert isinstance(source, Source)
        text = read_text(source, encoding)
        for warning in source.report.warnings:
            log.warning("%s: %s.", source.name, warning)
    return text
