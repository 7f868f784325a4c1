"""A named word list."""

from collections.abc import Sequence
from dataclasses import dataclass

from revenge_ml.fingerprints import fingerprint


@dataclass(frozen=True)
class Lexicon:
    name: str
    words: tuple[str, ...]


def lexicon_fingerprint(lexicons: Sequence[Lexicon]) -> str:
    """Identify the names and words; their order in the files does not matter."""
    return fingerprint(sorted("\t".join([one.name, *sorted(one.words)]) for one in lexicons))
